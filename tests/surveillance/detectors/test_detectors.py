"""The pure detectors behind the real engine. Expected figures are worked out by hand from the orders."""

from dataclasses import replace

import pytest

from surveillance.detectors import planting
from surveillance.detectors.benchmark.trials import HOURS, START, detect
from surveillance.detectors.catalogue import DETECTORS
from surveillance.detectors.planting import Scene
from surveillance.detectors.tape import Account, Close, News, Records
from surveillance.detectors.threshold import MINUTE, SECOND
from trading.engine import Clock, Engine, Halt, ListSecurity, ModifyOrder, ResetPrices, Resume, Side, Traded

BID, ASK, TICK = 999_000, 1_000_000, 100  # 99.90 to 100.00
NOON = HOURS.continuous + 180 * MINUTE
USUAL = {"X": [Close(ASK + day % 2 * 5000, 200) for day in range(5, -1, -1)]}  # 0.5% a day, last at 100


@pytest.fixture
def scene():
    return Scene(NOON, "X", BID, ASK, TICK, lot=50, member="1", other="2", pace=SECOND)


def day(orders, before=()):
    """A third member shows 100 on each side from the morning on."""
    early = Scene(HOURS.continuous + MINUTE, "X", BID, ASK, TICK, 100, "3", "", name="early")
    book = [] if before else [early.order(Side.BUY, 100, BID), early.order(Side.SELL, 100, ASK)]
    listing = ListSecurity(START.time, "X", ASK, TICK, 1, ASK, "EUR")
    engine = Engine()
    return [engine.handle(each) for each in [START, listing, *before, *book, *orders, Clock(HOURS.close)]]


def found(detector, orders, *, cancelled=False, before=(), **records):
    entries = day(orders, before)
    if cancelled:
        records["cancelled"] = [
            (sequence, event.buy, event.sell, event.quantity)
            for sequence, events in enumerate(entries, 1)
            for event in events
            if isinstance(event, Traded)
        ]
    findings = detect(entries, Records(**records))
    assert len({(each.detector, each.key) for each in findings}) == len(findings)
    return [each for each in findings if detector in (None, each.detector)]


def told(findings):
    return [DETECTORS[each.detector].describe(each.figures) for each in findings]


def test_wash_trades_give_one_finding_an_episode_even_if_cancelled(scene):
    orders = planting.wash_trade(scene, 20) + planting.wash_trade(scene, 20)
    scene.time += 31 * MINUTE
    orders += planting.wash_trade(scene, 30, seller="007", buyer="7")
    findings = found("wash-trade", orders, cancelled=True)
    assert told(findings) == [
        "Buyer and seller were the same. Trades: 2, for 40 pieces and EUR 3,998.",
        "Buyer and seller were the same. Trades: 1, for 30 pieces and EUR 2,998. "
        "The client's short code is 7.",
    ]
    first = findings[0]
    assert (first.members, first.first_sequence, first.last_sequence) == ((1,), 6, 8)
    assert sorted(first.orders) == [f"planted-{number}" for number in range(1, 5)]


def test_short_codes_decide_whether_two_clients_are_one(scene):
    pooled = planting.wash_trade(scene, 20, seller="1", buyer="1")
    assert not found("wash-trade", pooled, pooled=frozenset({Account("1", "1")}))
    sale, purchase = planting.wash_trade(scene, 20, seller="5", buyer="6")
    orders = [sale, replace(purchase, member="2")]
    assert not found("wash-trade", orders, owners={Account("1", "5"): "A", Account("2", "6"): "B"})
    [finding] = found("wash-trade", orders, owners={Account("1", "5"): "A", Account("2", "6"): "A"})
    assert finding.members == (1, 2)


def test_layering_twice_is_one_finding(scene):
    orders = planting.layering(scene, 8)
    scene.time += MINUTE
    assert told(found("spoofing", orders + planting.layering(scene, 8))) == [
        "The account traded 100 pieces, and within 15 seconds withdrew 800 that it had just shown on the "
        "other side. Rounds: 2. In the last, that was 72.73% of the side's best levels. Prices used: 4."
    ]  # 400 of 400 + 100 + the 50 that met the sale


@pytest.mark.parametrize(("late", "expected"), [(-1, 1), (0, 1), (1, 0)])
def test_the_bait_must_go_within_fifteen_seconds(scene, late, expected):
    *orders, cancellation = planting.spoofing(scene, 8)
    orders.append(replace(cancellation, time=orders[-1].time + 15 * SECOND + late))
    assert len(found("spoofing", orders)) == expected


@pytest.mark.parametrize(
    ("change", "expected"), [({"quantity": 1}, 1), ({"price": 970_000}, 1), ({"price": BID - TICK}, 0)]
)
def test_shrinking_the_bait_or_moving_it_far_away_withdraws_it(scene, change, expected):
    *orders, last = planting.spoofing(scene, 8)
    orders.append(ModifyOrder(last.time, "X", last.id, "1", **change))
    assert len(found("spoofing", orders)) == expected


@pytest.mark.parametrize(("late", "expected"), [(-1, 0), (0, 1), (1, 1)])
def test_marking_counts_from_ten_minutes_before_the_call(scene, late, expected):
    scene.pace, scene.time = 0, HOURS.closing_call - 10 * MINUTE + late
    assert len(found("marking-the-close", planting.sweep(scene, 200))) == expected


def test_marking_in_the_closing_auction_names_the_buyer_unless_the_trade_is_cancelled(scene):
    scene.time = HOURS.closing_call
    orders = [scene.order(Side.SELL, 50, 1_020_000, by="2"), scene.order(Side.BUY, 150, 1_020_000)]
    [finding] = found("marking-the-close", orders)
    assert (finding.members, finding.figures["move"], finding.figures["share"]) == ((1,), "2.00", "100.00")
    assert not found("marking-the-close", orders, cancelled=True)


def test_crossing_a_wide_spread_at_the_close_is_no_marking(scene):
    standing = scene.order(Side.SELL, 50, 1_040_000, by="2")
    scene.time = HOURS.closing_call - MINUTE
    assert not found("marking-the-close", [scene.order(Side.BUY, 50, 1_040_000)], before=[standing])


def test_a_price_that_staff_set_during_the_day_is_no_marking(scene):
    stale = scene.order(Side.BUY, 50, BID)
    before = [stale, scene.cancel(stale), Halt(scene.time, "X")]
    before += [ResetPrices(scene.time, "X", reference_price=970_000), Resume(scene.time, "X")]
    scene.time = HOURS.closing_call - MINUTE
    orders = [scene.order(Side.BUY, 50, 970_000, by="2"), scene.order(Side.SELL, 50, 970_000)]
    assert not found("marking-the-close", orders, before=before)


def test_a_ramp_is_one_finding_and_one_sweep_is_none(scene):
    assert told(found("ramping", planting.ramping(scene, 300))) == [
        "In 6 steps the account moved the price 3%, from 100 to 103, with 100% of that time's volume."
    ]
    offers = [scene.order(Side.SELL, 10, scene.above_ask(50 * step), by="2") for step in range(6)]
    assert not found("ramping", offers + planting.sweep(scene, 300))


@pytest.mark.parametrize(("messages", "expected"), [(198, []), (200, [200]), (600, [600])])
def test_a_burst_is_one_finding_from_two_hundred_messages(scene, messages, expected):
    assert [each.figures["messages"] for each in found("burst", planting.burst(scene, messages))] == expected


def test_unusual_days_need_a_history_and_a_split_is_no_move(scene):
    orders = planting.sweep(scene, 450)
    assert told(found("unusual-price", orders, closes=USUAL)) == [
        "The price moved 4.5%, from 100 to 104.5. The usual move on the last 6 days with a trade was 0.49%."
    ]
    assert not found("unusual-price", orders, closes={"X": USUAL["X"][:4]})
    split = ResetPrices(START.time, "X", reference_price=ASK // 2, base_price=ASK // 2)
    assert not found("unusual-price", scene.purchase(50, ASK // 2), before=[split], closes=USUAL)
    for quantity, expected in [(999, 0), (1000, 1)]:
        assert len(found("unusual-volume", scene.purchase(quantity, scene.middle), closes=USUAL)) == expected


def test_only_the_side_that_the_news_favours_was_ahead_of_it(scene):
    orders = planting.accumulation(scene, 400)
    news = [News(7, "X", scene.time + 1), News(8, "X", scene.time + 2)]
    assert not found("ahead-of-disclosure", orders, news=news)
    default = [replace(news[0], is_bad=True)]
    assert [each.members for each in found("ahead-of-disclosure", orders, news=default)] == [(2,)]
    orders += planting.sweep(replace(scene, member="4"), 300)
    [finding] = found("ahead-of-disclosure", orders, news=news)
    assert (finding.members, finding.figures["disclosure"], finding.figures["move"]) == ((1,), 7, "3.05")


def test_concentration_needs_a_day_with_enough_accounts(scene):
    assert not found("concentration", planting.accumulation(scene, 1000, slices=20))
    orders = []
    for seller in "45678":
        scene.other = seller
        orders += planting.accumulation(scene, 200, slices=4)
    [finding] = found("concentration", orders)
    assert (finding.members, finding.figures["quantity"], finding.figures["share"]) == ((1,), 1000, "100.00")


@pytest.mark.parametrize(
    "play",
    [
        planting.refreshed_quotes,
        planting.refreshed_orders,
        planting.iceberg,
        planting.large_order,
        planting.two_clients,
    ],
)
def test_innocent_look_alikes_raise_nothing(scene, play):
    orders = play(scene, 40)
    assert any(isinstance(event, Traded) for events in day(orders) for event in events)
    assert not found(None, orders)
