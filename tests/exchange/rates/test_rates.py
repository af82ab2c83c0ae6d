import io
from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from exchange.audit.models import AuditEntry
from exchange.rates.lookup import MissingRate, base_rate_on, convert
from exchange.rates.models import ExchangeRate
from exchange.rates.services import record_exchange_rate
from exchange.tables import write_xlsx

FRIDAY = date(2026, 2, 27)


def test_amount_is_converted_through_the_forint(cast):
    record_exchange_rate(cast.officer, FRIDAY, "EUR", Decimal(400))
    record_exchange_rate(cast.officer, FRIDAY, "USD", Decimal(320))
    pairs = [("EUR", "HUF"), ("HUF", "EUR"), ("USD", "EUR"), ("CHF", "CHF")]
    assert [convert(Decimal(1000), *pair, FRIDAY) for pair in pairs] == [400_000, Decimal("2.5"), 800, 1000]


def test_only_a_day_off_takes_an_earlier_rate(cast):
    record_exchange_rate(cast.officer, FRIDAY, "EUR", Decimal(400))
    assert convert(Decimal(1), "EUR", "HUF", date(2026, 3, 1)) == 400
    with pytest.raises(MissingRate, match=r"EUR for 2 Mar"):
        convert(Decimal(1), "EUR", "HUF", date(2026, 3, 2))


def test_base_rate_holds_from_its_day_until_the_next(cast, api):
    for day, rate in [("2026-01-01", "6.5"), ("2026-02-25", "6.25")]:
        api(cast.supervisor).post("/api/v1/base-rates/", {"day": day, "rate": rate})
    assert [base_rate_on(date(2026, 2, day)) for day in (24, 25)] == [Decimal("6.5"), Decimal("6.25")]
    with pytest.raises(MissingRate):
        base_rate_on(date(2025, 12, 31))


def test_correction_is_audited_and_public(cast, browse, client):
    for rate in ("400", "401,5"):
        browse(cast.officer).post(
            "/rules/exchange-rates/enter/", {"day": FRIDAY, "currency": "eur", "rate": rate}
        )
    assert '"was": "400.0000"' in AuditEntry.objects.get(action="rate.corrected").details
    rates = client.get("/api/v1/public/exchange-rates/?currency=eur&since=2026-02-27").json()["results"]
    assert rates == [{"day": "2026-02-27", "currency": "EUR", "rate": "401.5"}]
    assert "401.50" in client.get("/rules/exchange-rates/").text


@pytest.mark.parametrize(
    ("who", "change", "status"),
    [
        ("issuer", {}, 403),
        ("officer", {"day": "2026-03-03"}, 422),
        ("officer", {"day": "2026-03-01"}, 422),
        ("officer", {"currency": "HUF"}, 422),
        ("officer", {"rate": "0"}, 400),
    ],
)
def test_unsound_rate_is_refused(cast, api, who, change, status):
    rate = {"day": FRIDAY, "currency": "EUR", "rate": "400"} | change
    assert api(getattr(cast, who)).post("/api/v1/exchange-rates/", rate).status_code == status


def test_import_names_each_faulty_row_and_keeps_none(cast, browse):
    rows = [
        "day;currency;rate",
        "2026-02-26;EUR;400,5",
        "2026-02-27;EUR;n/a",
        "2026-02-26;eur;401",
        "2026-02-25;EUR;1E+20",
    ]
    file = SimpleUploadedFile("rates.csv", "\n".join(rows).encode())
    page = browse(cast.officer).post("/rules/exchange-rates/import/", {"file": file}).text
    assert [f"row {number}," in page for number in (2, 3, 4, 5)] == [False, True, True, True]
    assert not ExchangeRate.objects.exists()


def test_workbook_is_imported(cast, api):
    book = io.BytesIO()
    write_xlsx(["Day", "Currency", "Rate"], [[FRIDAY, "JPY", Decimal("2.1234")]], book)
    file = SimpleUploadedFile("rates.xlsx", book.getvalue())
    assert api(cast.officer).post("/api/v1/exchange-rates/import/", {"file": file}).json() == {"rows": 1}
    assert convert(Decimal(100), "JPY", "HUF", FRIDAY) == Decimal("212.34")
