from datetime import date
from io import BytesIO

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from exchange.mail.models import Mail
from exchange.markets.market import Market
from exchange.markets.rules import DEFAULT_RULES
from surveillance.alerts.models import Alert
from surveillance.daily.review import review_day
from surveillance.daily.studies import STUDIES
from surveillance.ratios import study
from surveillance.ratios.models import DailyRatio
from surveillance.ratios.monthly import send_monthly_reports
from surveillance.sanctions.models import Sanction
from tests.support.cases import succeeded
from tests.support.reviews import overnight


@pytest.mark.clause("XT par. 9 limits")
@pytest.mark.parametrize("market", Market)
def test_ratio_at_its_limit_is_allowed_and_the_least_more_is_not(market):
    rules = DEFAULT_RULES[market]
    assert (rules.makers_count_ratio_limit, rules.makers_volume_ratio_limit) == (100_000, 1_000_000)

    def is_over(messages, pieces):
        return DailyRatio(
            messages=messages,
            fills=999,
            pieces=pieces,
            filled=0,
            count_floor=rules.count_ratio_floor,
            count_limit=rules.count_ratio_limit,
            volume_floor=rules.volume_ratio_floor,
            volume_limit=rules.volume_ratio_limit,
        ).is_over_a_limit

    assert not is_over(20_001 * 1000, 100_001 * 1000)
    assert is_over(20_001 * 1000 + 1, 0)
    assert is_over(0, 100_001 * 1000 + 1)


def flood(floor, day):
    """Four orders and a fill: 4 / (1 + 1) - 1 is at the lowered limit, and the fifth message is over it."""
    floor.at(f"{day} 10:00")
    floor.trade(1, "100")
    for _ in range(4):
        succeeded(floor.order(floor.cast.trader, "buy", 10, "99"))
    overnight(floor, day)


@pytest.mark.clause("XB III par. 7")
@pytest.mark.clause("XB III 5.4.5")
@pytest.mark.clause("XB III 5.4.1")
def test_three_days_earn_warnings_the_fourth_a_fine_and_the_month_a_report(floor, office, cast, api, browse):
    office.change("count_ratio_limit", "1").sign()
    for day in ("02", "03", "04", "05", "06"):  # the change takes effect on the 3rd
        flood(floor, day)
    review_day("xbond", date(2026, 3, 3))

    [latest, *_] = api(cast.trader).get("/api/v1/ratios/?breached=true").json()["results"]
    assert (latest["day"], latest["count_ratio"], latest["volume_ratio"]) == ("2026-03-06", "1.5", "-0.96")
    proposals = Sanction.objects.order_by("pk").values_list("proposed_measure", "proposed_fine", "decide_by")
    assert list(proposals) == [
        ("warning", None, date(2026, 3, 6)),
        ("warning", None, date(2026, 3, 9)),
        ("warning", None, date(2026, 3, 10)),
        ("fine", 100_000, date(2026, 3, 11)),
    ]
    assert Alert.objects.filter(kind="order-to-trade-ratio").count() == 4
    assert Mail.objects.filter(to=cast.trader.email, subject__contains="over its limit").count() == 4
    assert "Over a limit" in browse(cast.surveillance).get("/ratios/").text
    assert "Over a limit" not in browse(cast.other_trader).get("/ratios/").text

    overnight(floor, "31")
    send_monthly_reports()
    assert api(cast.trader).get("/api/v1/ratio-reports/").json()["results"] == []
    floor.travel("2026-04-01 09:00")
    floor.turn()
    send_monthly_reports()
    send_monthly_reports()
    [report] = api(cast.trader).get("/api/v1/ratio-reports/").json()["results"]
    assert (report["month"], report["breach_days"]) == ("2026-03-01", 4)
    route = f"/api/v1/ratio-reports/{report['id']}"
    pdf = PdfReader(BytesIO(api(cast.trader).get(f"{route}/pdf/").getvalue()))
    assert pdf.pages[0].extract_text().count("1.50") == 5
    sheet = load_workbook(BytesIO(api(cast.trader).get(f"{route}/xlsx/").getvalue())).active
    assert [cell.value for cell in sheet["F"]] == ["Count ratio", *[1.5] * 5]
    assert api(cast.other_trader).get(f"{route}/pdf/").status_code == 404
    assert f"/ratios/reports/{report['id']}/xlsx/" in browse(cast.trader).get("/ratios/reports/").text


@pytest.mark.clause("XB III 5.4.5")
def test_day_computed_late_keeps_its_own_limit_and_moves_later_days_on_the_ladder(
    floor, office, cast, monkeypatch
):
    def proposals():
        live = Sanction.objects.exclude(state="dropped").order_by("decide_by")
        return list(live.values_list("alerts__day__day", "proposed_measure", "proposed_fine"))

    office.change("count_ratio_limit", "1").sign()
    office.change("ratio_warnings", "1").sign()
    office.change("count_ratio_limit", "9", day="2026-03-05").sign()
    with monkeypatch.context() as failing:
        failing.delitem(STUDIES, "ratios")
        flood(floor, "03")
    flood(floor, "04")
    assert proposals() == [(4, "warning", None)]
    floor.at("06 09:00")
    review_day("xbond", date(2026, 3, 3))
    assert proposals() == [(3, "warning", None), (4, "fine", 100_000)]
    assert set(Alert.objects.filter(kind="order-to-trade-ratio").values_list("state", flat=True)) == {
        "escalated"
    }

    monkeypatch.setattr(
        study,
        "market_makers_on",
        lambda market, day: {(cast.trader.firm.pk, DailyRatio.objects.first().security.isin)},
    )
    review_day("xbond", date(2026, 3, 3))
    assert proposals() == [(4, "warning", None)]
