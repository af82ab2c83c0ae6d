"""Two days of every kind of command, in every phase and during the random ends, some of them faulty."""

from dataclasses import replace
from random import Random

from exchange.markets.rules import DEFAULT_RULES
from tests.trading.engine.floor import MONDAY, TUESDAY, at, units
from trading.days import start_day
from trading.engine import (
    PLAIN,
    WHOLE_MARKET,
    Amend,
    CancelOrder,
    ChangeHours,
    Clock,
    DeleteOrders,
    Delist,
    Execution,
    Freeze,
    Halt,
    HaltKind,
    Kind,
    LiftLimit,
    LimitTrader,
    ListSecurity,
    ModifyOrder,
    NewOrder,
    OrderType,
    Quote,
    Reason,
    Refuse,
    Release,
    ResetPrices,
    Restriction,
    Resume,
    ScheduleAuction,
    SetRates,
    Side,
    Terms,
    TickBand,
    Validity,
    Withdraw,
)

MOMENTS = (
    "08:10",
    "08:20",
    "08:40",
    "09:00",
    "09:10",
    "12:00",
    "12:04",
    "13:00",
    "16:58",
    "17:01",
    "17:05",
    "17:19:45",
)
MINUTE = 60_000_000


def two_days(market, seed):
    random = Random(seed)
    yield ListSecurity(at("00:00"), "A", units(100), units(1), 1, units(100), "EUR")
    for day in (MONDAY, TUESDAY):
        yield (start := start_day(market, day, DEFAULT_RULES[market], seed))
        entered = ["0"]
        for moment in MOMENTS[: random.randint(10, 12)]:
            for time in sorted(at(moment, day) + random.randrange(MINUTE // 2) for _ in range(20)):
                if random.random() < 0.15:
                    yield _of_staff(random, time, start.day.schedule)
                else:
                    yield _of_member(random, time, entered)


def _price(random):
    return units(random.choice([*range(97, 104), *range(97, 104), 75, 93, 107, 125]))


def _of_member(random, time, entered):
    def maybe(*values, chance=0.12):
        return random.choice(values) if random.random() < chance else None

    security, old, new = random.choice("AAAAB"), random.choice(entered[-12:]), str(len(entered))
    order_type = maybe(OrderType.MARKET, OrderType.MARKET, OrderType.MARKET_TO_LIMIT)
    quantity, price = 40 * random.randrange(9), None if order_type else _price(random)
    execution = maybe(Execution.IOC, Execution.FOK, Execution.BOC, chance=0.25)
    asked = {
        "type": order_type,
        "validity": maybe(Validity.GTC, chance=0.3),
        "restriction": maybe(*Restriction, chance=0.2),
        "peak": maybe(30, 70),
        "stop_price": maybe(_price(random)),
        "bound": maybe(_price(random), chance=0.05),
        "at_close": maybe(True),
        "persistent": maybe(False, chance=0.05),
    }
    terms = {name: value for name, value in asked.items() if value is not None}
    match random.choices(["new", "modify", "cancel", "quote"], [12, 4, 2, 1])[0]:
        case "modify":
            return ModifyOrder(
                time,
                security,
                old,
                "M1",
                maybe(quantity, chance=0.5),
                maybe(price, chance=0.5),
                execution=execution,
                **terms,
            )
        case "cancel":
            return CancelOrder(time, security, old, "M1")
        case "quote":
            entered.append(new)
            return Quote(time, security, new, "M1", _price(random), 40, _price(random), 80)
    entered.append(new)
    side, all_terms = random.choice(list(Side)), Terms(**terms) if terms else PLAIN
    return NewOrder(time, security, new, "M1", side, quantity, price, execution or Execution.NONE, all_terms)


def _of_staff(random, time, schedule):
    halted = random.choice([("B", HaltKind.SUSPENSION), (WHOLE_MARKET, HaltKind.TECHNICAL)])
    return random.choice(
        [
            *[Release(time, "A"), Resume(time, *halted)] * 4,
            *[Freeze(time, "A"), ListSecurity(time, "B", units(100), units(1), 1, units(100), "HUF")] * 2,
            Clock(time),
            DeleteOrders(time, WHOLE_MARKET, "M1", Reason.BY_OPERATOR, random.choice([(), ("junior", "x")])),
            Refuse(time, "A", "0", Reason.OFF_TICK, "1"),
            Halt(time, *halted),
            Amend(time, "B", units(1), 2, units(100), "EUR", (TickBand(units(100), units(2)),)),
            Withdraw(time, "B", (Kind.ICEBERG, Kind.QUOTE)),
            Delist(time, "B"),
            ScheduleAuction(time, "A", time + MINUTE, time + 4 * MINUTE),
            ChangeHours(time, replace(schedule, closing_call=schedule.closing_call - MINUTE)),
            ResetPrices(time, "A", units(101), units(99), dynamic_corridor=750),
            SetRates(time, {"HUF": 40_012_345_678}),
            LiftLimit(time, "A", "M1", time + MINUTE, units(40_000_000)),
            LimitTrader(time, "M1", "junior", units(30_000), 300),
        ]
    )
