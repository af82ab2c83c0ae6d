"""Thresholds, and the detectors on a stored day."""

import io
from datetime import date
from zipfile import ZipFile

from exchange import clock
from exchange.audit.models import AuditEntry
from exchange.markets.market import Market
from listings.disclosures.models import Category, Disclosure
from listings.securities.models import Security
from surveillance.alerts.kinds import KINDS
from surveillance.alerts.models import Alert
from surveillance.daily.review import review_day
from surveillance.detectors import ahead
from surveillance.detectors.models import ThresholdChange
from surveillance.detectors.records import records_of
from surveillance.detectors.tape import Account, Close
from tests.support.cases import succeeded
from tests.support.disclosures import disclose
from trading.closing.models import DayEnd, OfficialPrice
from trading.orders.models import Trade
from trading.shortcodes.models import ShortCode

ROUTE = "/api/v1/surveillance/thresholds/"
PAGE = "/surveillance/thresholds/"
CHANGE = {"market": "beta", "valid_from": "2026-03-03", "least_value": 5000, "reason": "Too many alerts."}


def reviewed(day):
    assert not review_day("beta", date(2026, 3, day)).failures
    return Alert.objects.filter(day=date(2026, 3, day), still_found=True, pattern__isnull=False)


def test_the_officer_changes_thresholds_from_tomorrow_on_and_nobody_else_sees_them(cast, api, browse):
    officer, form = browse(cast.surveillance), f"{PAGE}xbond/ramping/"
    values = {
        "minutes": "20",
        "least_steps": "5",
        "least_move": "2,5",
        "least_share": "60",
        "reason": "Noise",
    }
    assert 'value="1.5"' in officer.get(form).text
    refused = officer.post(form, values | {"valid_from": "2026-03-02"})
    assert "A day that has begun keeps its thresholds." in refused.text
    assert 'value="2,5"' in refused.text
    assert officer.post(form, values | {"valid_from": "2026-03-03", "least_share": "101"}).status_code == 200
    for _ in range(2):
        shown = officer.post(form, values | {"valid_from": "2026-03-03"}, follow=True)
    assert "Noise" in shown.text
    assert (
        ThresholdChange.objects.count() == AuditEntry.objects.filter(action="thresholds.changed").count() == 1
    )

    def least_moves(day):
        rows = api(cast.surveillance).get(ROUTE, {"day": day}).json()
        return [row["thresholds"]["least_move"] for row in rows if row["detector"] == "ramping"]

    assert (least_moves("2026-03-02"), least_moves("2026-03-03")) == (["1.5"] * 3, ["2.5", "1.5", "1.5"])
    assert api(cast.surveillance).get(f"{ROUTE}changes/").json()["results"][0]["reason"] == "Noise"
    assert api(cast.surveillance).get(ROUTE, {"day": "soon"}).status_code == 400
    assert officer.get(PAGE, {"day": "soon"}).status_code == 200
    assert officer.get(f"{PAGE}xbond/unknown/").status_code == 404
    for other in (cast.supervisor, cast.trader):
        answers = [browse(other).get(PAGE), browse(other).get(form), api(other).get(ROUTE)]
        answers += [api(other).get(f"{ROUTE}changes/"), api(other).post(f"{ROUTE}wash-trade/", CHANGE)]
        assert {answer.status_code for answer in answers} == {403}


def test_each_day_is_reviewed_with_its_own_thresholds(floor, cast, api):
    assert api(cast.surveillance).post(f"{ROUTE}wash-trade/", CHANGE, format="json").status_code == 200
    for day in ("02", "03"):
        floor.at(f"{day} 11:00")
        for side in ("buy", "sell"):
            assert floor.order(cast.trader, side, 20, "100", "SHARE").status_code == 201
    floor.at("03 18:00")
    assert not reviewed(3)
    assert list(reviewed(2)) == list(reviewed(2))
    alert = reviewed(2).get()
    assert (alert.kind, alert.parties.get(), alert.figures["least_value"]) == (
        "wash-trade",
        cast.trader.firm,
        1000,
    )
    assert "20 pieces and EUR 2,000" in KINDS[alert.kind].describe(alert.figures)


def test_evening_news_looks_back_from_the_next_day_and_a_cancelled_trade_clears_it(floor, cast, api):
    Security.objects.filter(pk=floor.share.pk).update(issuer=cast.issuer.firm)
    floor.trade(200, "100", "SHARE")
    floor.at("03 19:00")
    disclose(api(cast.issuer))
    floor.at("04 10:00")
    floor.trade(1, "103", "SHARE")
    floor.at("04 18:00")
    assert not reviewed(3)
    alert = reviewed(4).get()
    assert (alert.kind, alert.parties.get()) == ("ahead-of-disclosure", cast.trader.firm)
    assert (alert.figures["quantity"], alert.figures["move"]) == (200, "3.00")
    Trade.objects.filter(quantity=1).update(cancelled_at=clock.now())
    assert not reviewed(4)


def test_news_waits_for_a_trade_and_its_evidence_lies_on_the_earlier_day(floor, cast, api, browse):
    Security.objects.filter(pk=floor.share.pk).update(issuer=cast.issuer.firm)
    floor.trade(200, "100", "SHARE")
    floor.at("03 12:00")
    disclose(api(cast.issuer))
    for day in ("04", "05"):
        floor.at(f"{day} 10:00")
        floor.trade(1, "103", "SHARE")
    floor.at("05 18:00")
    assert not reviewed(3)
    assert not reviewed(5)
    alert, disclosure = reviewed(4).get(), Disclosure.objects.get()

    page = browse(cast.surveillance).get(alert.get_absolute_url()).text
    assert f'href="{disclosure.get_absolute_url()}"' in page
    officer, url = api(cast.surveillance), f"/api/v1/alerts/{alert.pk}/"
    assert [each["side"] for each in officer.get(f"{url}orders/").json()["results"]] == ["buy"]
    assert b'class="trade"' in officer.get(f"{url}chart/").content
    frame, kinds = officer.get(f"{url}book/", {"move": "last"}).json(), []
    for _ in range(40):
        frame = officer.get(f"{url}book/", {"at": frame["event"]["place"], "move": "next"}).json()
        kinds.append(frame["event"]["kind"])
    assert kinds.count("Traded") == 1  # the one that showed the news's effect
    [evidence] = succeeded(officer.post(f"{url}export/", {"assessment": "Ahead."}))["evidence"]
    archive = ZipFile(io.BytesIO(officer.get(f"{url}evidence/{evidence['id']}/").getvalue()))
    assert b"2026-03-02T" in archive.read("events.csv")

    def waiting(day, days_waited):
        return len(
            records_of(Market.BETA, date(2026, 3, day), ahead.Thresholds(days_waited=days_waited)).news
        )

    assert (waiting(3, 0), waiting(4, 0), waiting(4, 1)) == (1, 0, 1)


def test_a_missed_payment_names_the_seller_at_once_and_only_once(floor, cast, api):
    Security.objects.filter(pk=floor.share.pk).update(issuer=cast.issuer.firm)
    floor.trade(200, "100", "SHARE")
    floor.at("02 13:00")
    disclose(api(cast.issuer), category=Category.MISSED_PAYMENT, securities=floor.share.isin)
    floor.at("03 10:00")
    floor.trade(1, "97", "SHARE")
    floor.at("03 18:00")
    assert (reviewed(2).get().parties.get(), reviewed(3).count()) == (cast.other_trader.firm, 0)


def test_a_day_reads_only_the_prices_and_short_codes_that_it_had(floor, cast):
    for day in (2, 3):
        figures = dict.fromkeys(
            ["open", "close", "high", "low", "average", "volume", "turnover", "trades"], day
        )
        end = DayEnd.objects.create(market="beta", day=date(2026, 3, day))
        OfficialPrice.objects.create(end=end, security=floor.share, **figures)
    entered = {"member": cast.trader.firm, "entered_by": cast.trader, "entered_at": clock.now()}
    for code, kind, day in [("1", "lei", 2), ("2", "lei", 2), ("2", "aggr", 3), ("1", "aggr", 4)]:
        ShortCode.objects.create(
            code=code, kind=kind, identifier="A", valid_from=date(2026, 3, day), **entered
        )
    records, member = records_of(Market.BETA, date(2026, 3, 3), ahead.Thresholds()), str(cast.trader.firm.pk)
    assert records.closes == {floor.share.isin: [Close(20_000, 2)]}
    assert (records.owners, records.pooled) == ({Account(member, "1"): "A"}, {Account(member, "2")})
