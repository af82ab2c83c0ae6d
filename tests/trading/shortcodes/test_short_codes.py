import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from exchange import clock
from exchange.audit.models import AuditEntry
from exchange.mail.models import Mail
from exchange.outbox import messages as outbox
from exchange.tables import write_xlsx
from tests.support.off_book import off_book_trade
from trading.members.models import DirectClient
from trading.shortcodes.daily import list_gaps
from trading.shortcodes.gaps import gaps_of
from trading.shortcodes.imports import read_entries
from trading.shortcodes.models import ShortCode

LEI, PERSON = "529900EXAMPLE0000073", "HU19800101ANNA#MINTA"
CODES, GAPS = "/api/v1/short-codes/", "/api/v1/short-code-gaps/"
HEADER = ["code", "kind", "identifier", "valid_from"]
ROWS = [["1", "lei", LEI, "2026-03-01"], ["02", "National ID", PERSON, ""], ["3", "AGGR", "", ""]]


def csv(rows):
    return SimpleUploadedFile("codes.csv", "\n".join(map(";".join, [HEADER, *rows])).encode())


@pytest.fixture
def enter(floor, cast, api):
    def enter(code, kind, identifier="", by=None, **more):
        fields = {"code": code, "kind": kind, "identifier": identifier, **more}
        return api(by or cast.trader).post(CODES, fields, format="json")

    return enter


@pytest.mark.clause("XB III 7.2.1")
def test_identifier_must_be_of_its_kind(enter):
    good = [
        ("lei", LEI.lower()),
        ("national-id", PERSON),
        ("aggr", ""),
        ("pnal", "PNAL"),
        ("algorithm", "a1" * 25),
    ]
    assert [enter(str(code), *each).json()["changed"] for code, each in enumerate(good)] == [1] * 5
    bad = [("lei", f"6{LEI[1:]}"), ("lei", "1"), ("national-id", "19800101"), ("national-id", "QQ1")]
    bad += [("aggr", LEI), ("algorithm", "a" * 51), ("algorithm", "a-1"), ("algorithm", "")]
    assert [list(enter("9", *each).json()["errors"]) for each in bad] == [["identifier"]] * 8
    assert list(enter("x", "aggr").json()["errors"]) == ["code"]


def test_upload_is_all_or_nothing_and_a_second_one_changes_nothing(floor, cast, api, browse, travel):
    faulty = [*ROWS, ["4", "lei", "12", ""], ["2", "pnal", "", "2026-03-02"]]
    page = browse(cast.trader).post("/short-codes/upload/", {"file": csv(faulty)}).text
    assert all(place in page for place in ("row 5, column identifier", "row 6, column code: Row 3 already"))
    assert not ShortCode.objects.exists()

    assert browse(cast.trader).post("/short-codes/upload/", {"file": csv(ROWS)}).status_code == 302
    travel("2026-03-03 10:00")
    write_xlsx(HEADER, ROWS, workbook := io.BytesIO())
    again = api(cast.trader).post(
        f"{CODES}upload/", {"file": SimpleUploadedFile("c.xlsx", workbook.getvalue())}
    )
    assert again.json() == {"rows": 3, "changed": 0}
    assert sorted(ShortCode.objects.values_list("code", "identifier")) == [
        ("1", LEI),
        ("2", PERSON),
        ("3", "AGGR"),
    ]
    assert AuditEntry.objects.filter(action="short-codes.mapped").count() == 1


def test_correction_keeps_the_old_mapping_on_record(enter, cast, browse):
    enter("1", "pnal")
    form = {"code": "1", "kind": "lei", "identifier": LEI}
    assert browse(cast.trader).post("/short-codes/new/", form).status_code == 302
    kept = [(each.identifier, bool(each.corrected_at)) for each in ShortCode.objects.order_by("pk")]
    assert kept == [("PNAL", True), (LEI, False)]


@pytest.mark.clause("XB III 7.2.1")
def test_what_is_unmapped_at_midnight_is_reported_once(floor, enter, cast, api, browse, travel, monkeypatch):
    posted = []
    monkeypatch.setattr(outbox, "post", lambda topic, **payload: posted.append((topic, payload)))
    for client in ("0701", "701", "702"):
        floor.order(
            cast.trader, "buy", 1, "99", capacity="agent", client=client, executor="703", decider="704"
        )
    off_book_trade(floor.share, cast.trader, cast.other_trader, client="705")
    enter("703", "lei", LEI)
    enter("704", "national-id", PERSON)
    enter("705", "aggr", valid_from="2026-03-03")
    enter("701", "aggr", by=cast.other_trader)

    def facts(gaps):
        return sorted((each["code"], each["use"], each["cause"], each["count"]) for each in gaps)

    missing = [
        ("701", "client", "unmapped", 2),
        ("703", "executor", "unsuitable", 3),
        ("705", "client", "unmapped", 1),
    ]
    assert "code=702" in browse(cast.trader).get("/short-codes/today/").text
    travel("2026-03-02 23:59:59")
    enter("702", "pnal")
    assert facts(api(cast.trader).get(f"{GAPS}today/").json()) == missing
    list_gaps()
    assert api(cast.surveillance).get(GAPS).json()["results"] == []

    travel("2026-03-03 00:00")
    enter("701", "national-id", PERSON, valid_from="2026-03-02")
    travel("2026-03-05 09:00")
    list_gaps()
    list_gaps()
    assert facts(api(cast.surveillance).get(GAPS).json()["results"]) == missing
    enter("705", "aggr", valid_from="2026-03-02")
    assert facts(api(cast.trader).get(GAPS, {"open": "true"}).json()["results"]) == missing[1:2]
    assert "code=703" in browse(cast.trader).get("/short-codes/gaps/?day=2026-03-02").text
    news = [payload for topic, payload in posted if topic == "short-codes.missing"]
    assert news == [{"member": cast.trader.firm.pk, "day": "2026-03-02"}]
    mail = Mail.objects.get(subject__startswith="Short codes")
    assert (mail.to, "that day: 3 " in mail.body) == (cast.trader.email, True)
    written = str([*Mail.objects.values_list("body"), *AuditEntry.objects.values_list("details")])
    assert not any(secret in written for secret in (PERSON, LEI))


@pytest.mark.clause("XB III 7.2.1")
def test_only_the_member_and_surveillance_see_a_mapping(enter, cast, api, browse):
    enter("1", "national-id", PERSON)
    people = [
        cast.trader,
        cast.surveillance,
        cast.other_trader,
        cast.supervisor,
        cast.administrator,
        cast.issuer,
    ]
    for user in people:
        answers = [
            api(user).get(CODES),
            *map(browse(user).get, ["/short-codes/", "/short-codes/?export=csv"]),
        ]
        assert [PERSON.encode() in each.getvalue() for each in answers] == [user in people[:2]] * 3
    member = cast.trader.firm.pk
    codes = [enter("2", "aggr", by=user, member=member).status_code for user in people[1:]]
    assert codes == [403, 400, 403, 403, 403]


def test_file_may_name_the_kinds_in_hungarian():
    rows = [["1", "LEI kód", LEI, ""], ["2", "Nemzeti azonosító", PERSON, ""], ["3", "ALGORITMUS", "a1", ""]]
    rows += [["4", "összevont", "", ""], ["5", "Függő allokáció", "", ""]]
    kinds = [entry.kind for entry in read_entries(csv(rows))]
    assert kinds == ["lei", "national-id", "algorithm", "aggr", "pnal"]


@pytest.mark.clause("XB III 7.2.1")
def test_direct_access_client_needs_a_lei(floor, cast, enter):
    firm = cast.trader.firm
    DirectClient.objects.create(firm=firm, code="7", name="Client", access="dma")
    for code in ("07", "8"):
        enter(code, "aggr")
        floor.order(cast.trader, "buy", 1, "99", capacity="agent", client=code)
    assert [(gap.code, gap.cause) for gap in gaps_of(firm, clock.today())] == [("7", "unsuitable")]
    enter("7", "lei", LEI)
    assert gaps_of(firm, clock.today()) == []
