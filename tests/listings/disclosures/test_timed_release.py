import re
from datetime import UTC, datetime
from hashlib import sha256

import pytest
import time_machine

from exchange.mail.models import Mail
from listings.disclosures.drafts import release_due
from listings.disclosures.models import Disclosure
from tests.support.disclosures import DRAFTS, disclose, draft
from tests.support.documents import pdf_bytes, upload
from tests.support.waiting import at


def timed(issuer, moment="2026-03-02T17:30", **changes):
    url = draft(issuer, **changes)
    assert issuer.post(f"{url}release/", {"at": moment}).json()["state"] == "timed"
    return url


@pytest.mark.clause("XB II 10.6")
def test_timed_item_gets_both_receipts_and_appears_at_its_time(issuer, travel):
    url = timed(issuer, attachments=upload())
    issuer.post(f"{url}release/", {"at": "2026-03-02T17:30"})
    arrival = Mail.objects.get()
    assert sha256(pdf_bytes()).hexdigest() in arrival.body
    assert "Takeover" not in arrival.subject + arrival.body
    for moment, count in [("17:29:59", 0), ("17:30:00", 1), ("17:30:01", 1)]:
        travel(f"2026-03-02 {moment}")
        release_due()
        assert (Disclosure.objects.count(), Mail.objects.count()) == (count, count + 1)


def test_release_is_called_off_until_its_time_and_never_backdated(cast, issuer, browse, travel):
    first, second = timed(issuer), timed(issuer)
    travel("2026-03-02 17:29:59")
    preview = first.replace(DRAFTS, "/publishing/")
    assert "draft again" in browse(cast.issuer).post(preview, {"action": "call-off"}, follow=True).text
    travel("2026-03-02 17:30")
    assert issuer.post(f"{second}call-off/").status_code == 409
    travel("2026-03-03 08:00")
    release_due()
    item = Disclosure.objects.get()
    assert (item.timed_for, item.published_at) == (at("2026-03-02 17:30"), at("2026-03-03 08:00"))


@pytest.mark.parametrize(
    "moment",
    ["", "2026-03-02T10:00", "2026-03-29T02:30", "2026-10-25T02:30", "2028-01-01T09:00", "0001-01-01"],
)
def test_empty_past_skipped_or_repeated_time_is_refused(cast, issuer, browse, moment):
    url = draft(issuer)
    page = browse(cast.issuer).post(url.replace(DRAFTS, "/publishing/"), {"action": "time", "at": moment})
    assert list(page.context["timing"].errors) == ["at"]
    assert issuer.get(url).json()["state"] == "draft"


def test_offset_chooses_between_the_two_half_past_twos_of_october(issuer):
    timed(issuer, "2026-10-25T02:30+01:00")
    for hour, count in [(0, 0), (1, 1)]:
        with time_machine.travel(datetime(2026, 10, 25, hour, 30, tzinfo=UTC), tick=False):
            release_due()
        assert Disclosure.objects.count() == count


def test_outsiders_get_the_same_answers_with_and_without_unreleased_items(
    cast, issuer, bond, client, browse, api
):
    disclose(issuer, title_en="Old")
    old = disclose(issuer, title_en="Older")["disclosure"]
    public = ["/", f"/securities/{bond.isin}/", "/disclosures/", "/disclosures/?q=Takeover"]
    public += ["/disclosures/?export=csv", "/api/v1/public/disclosures/?page_size=1"]
    public += [f"/disclosures/{key}/{rest}" for key in (old, old + 1) for rest in ("", "files/1/")]
    rival, rival_api = browse(cast.other_issuer), api(cast.other_issuer)
    asked = [(client, url) for url in public] + [(rival, "/publishing/"), (rival_api, DRAFTS)]

    def answers():
        bodies = [who.get(url).getvalue() for who, url in asked]
        return [re.sub(rb'csrfmiddlewaretoken" value="\w+', b"", body) for body in bodies]

    before = answers()
    secrets = [
        make(issuer, attachments=upload(), securities=bond.isin, corrects=old) for make in (draft, timed)
    ]
    release_due()
    assert answers() == before
    for url in secrets:
        for rest in ("", f"files/{sha256(pdf_bytes()).hexdigest()}/"):
            assert issuer.get(url + rest).status_code == 200
            assert {who.get(url + rest).status_code for who in (rival_api, api(cast.officer))} == {404}
            assert rival.get(url.replace(DRAFTS, "/publishing/") + rest).status_code == 404
    assert disclose(issuer)["disclosure"] == old + 1
