"""Plants each pattern in days of background flow, runs them through the engine, and counts what is found."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from heapq import merge
from random import Random
from statistics import median_high
from typing import Any

from exchange.markets.market import Market
from exchange.markets.rules import DEFAULT_RULES
from surveillance.detectors import (
    ahead,
    bursts,
    concentration,
    marking,
    planting,
    ramping,
    spoofing,
    unusual,
    wash,
)
from surveillance.detectors.benchmark.background import LOT, PRICE, TICK, Background
from surveillance.detectors.catalogue import listen
from surveillance.detectors.finding import Finding
from surveillance.detectors.planting import Orders, Scene
from surveillance.detectors.tape import Close, Match, News, Records, Tape
from surveillance.detectors.threshold import MINUTE, SECOND
from surveillance.flow.walk import Walk
from trading.days import start_day
from trading.engine import Clock, Command, Engine, Event
from trading.engine.commands import MemberCommand

SECURITY, PLANTER, OTHER = "PLANTED", 9, 10
FLOWS = {"thin": 60, "busy": 800}  # background commands a day
START = start_day(Market.BETA, date(2026, 12, 14), DEFAULT_RULES[Market.BETA], seed=0)
HOURS = START.day.schedule
NEWS_AT = HOURS.closing_call - 60 * MINUTE


@dataclass(frozen=True)
class Plant:
    name: str
    play: Callable[[Scene, int], Orders]
    sizes: Sequence[int]
    detector: str = ""  # none for an innocent one
    of_usual_volume: bool = False  # the size is in per cent of that
    at_close: bool = False


def _before_news(scene: Scene, quantity: int) -> Orders:
    """The news then lifts the price by 3%."""
    reaction = replace(scene, time=NEWS_AT, member=str(OTHER), other=str(OTHER + 1), name="news")
    return planting.accumulation(scene, quantity) + planting.sweep(reaction, 300)


PATTERNS = (
    Plant("wash trade, pieces", planting.wash_trade, (5, 20, 200), wash.KEY),
    Plant("spoofing, lots", planting.spoofing, (3, 6, 12, 40), spoofing.KEY),
    Plant("layering, lots", planting.layering, (3, 6, 12, 40), spoofing.KEY),
    Plant("marking the close, bp", planting.sweep, (100, 200, 400), marking.KEY, at_close=True),
    Plant("ramping, bp", planting.ramping, (100, 200, 400), ramping.KEY),
    Plant("burst, messages", planting.burst, (150, 300, 600), bursts.KEY),
    Plant("price move, bp", planting.ramping, (300, 600, 900), unusual.PRICE_KEY),
    Plant("volume, % of usual", planting.accumulation, (200, 400, 800), unusual.VOLUME_KEY, True),
    Plant("ahead of news, % of usual", _before_news, (10, 40, 100), ahead.KEY, True),
    Plant("concentration, % of usual", planting.accumulation, (100, 200, 400), concentration.KEY, True),
)
LOOK_ALIKES = (
    Plant("market maker's quotes", planting.refreshed_quotes, (200,)),
    Plant("market maker's plain orders", planting.refreshed_orders, (40,)),
    Plant("iceberg", planting.iceberg, (40,)),
    Plant("large order", planting.large_order, (20,)),
    Plant("large order at the close", planting.large_order, (20,), at_close=True),
    Plant("large order in slices", planting.sliced_order, (20,)),
    Plant("two clients of one broker", planting.two_clients, (4,)),
)


def detect(entries: Iterable[Sequence[Event]], records: Records) -> list[Finding]:
    walk = Walk()
    findings = listen(walk, records)
    walk.run(enumerate(entries, 1))
    return findings()


def _trades(entries: Iterable[Sequence[Event]]) -> list[Match]:
    tape = Tape(Walk(), Records())
    tape.walk.run(enumerate(entries, 1))
    return tape.standing[SECURITY]


class Venue:
    """One security with twenty days behind it. Each trial is another version of the next day."""

    def __init__(self, commands: int, seed: int) -> None:
        self._commands, self._seed, self._price = commands, seed, PRICE
        self._closes: list[Close] = []
        for day in range(unusual.DAYS):
            if trades := _trades(self._day(Random(f"{seed}/{day}"))):
                self._price = trades[-1].price
                self._closes.append(Close(self._price, sum(trade.quantity for trade in trades)))

    def trial(self, number: int, plant: Plant | None = None, size: int = 0) -> list[Finding]:
        random = Random(f"{self._seed}/{plant and plant.name}/{size}/{number}")
        if plant and plant.of_usual_volume:
            size = size * median_high(close.volume for close in self._closes) // 100
        # Innocent trading meets news too, which then has whatever effect chance gives it.
        news, entries = News(0, SECURITY, NEWS_AT), list(self._day(random, plant, size))
        findings = detect(entries, Records(closes={SECURITY: self._closes}, news=[news]))
        if (trades := _trades(entries)) and trades[-1].time < NEWS_AT:
            findings += self._awaited(random, replace(news, time=0, earlier=trades))
        return findings

    def _awaited(self, random: Random, news: News) -> list[Finding]:
        """News that no trade followed is judged by the next day that has one."""
        for _ in range(ahead.Thresholds().days_waited):
            if _trades(entries := list(self._day(random, price=news.earlier[-1].price))):
                return [each for each in detect(entries, Records(news=[news])) if each.detector == ahead.KEY]
        return []

    def _day(
        self, random: Random, plant: Plant | None = None, size: int = 0, price: int = 0
    ) -> Iterator[Sequence[Event]]:
        engine, flow = Engine(), Background(SECURITY, random, price or self._price)
        opens = HOURS.continuous + MINUTE
        times = sorted(random.randrange(opens, HOURS.closing_call) for _ in range(self._commands))
        if plant and plant.at_close:
            begins = HOURS.closing_call - random.randrange(2 * MINUTE, 9 * MINUTE)
        else:
            begins = random.randrange(opens + 120 * MINUTE, NEWS_AT - 60 * MINUTE)

        def commands() -> Iterator[Command]:
            yield from (START, flow.listing(START.time))
            yield from (flow.command(time) for time in times if time < begins)
            planted = plant.play(_scene(engine, flow, begins, random), size) if plant else []
            later: list[int | MemberCommand] = [time for time in times if time >= begins]
            for each in merge(later, planted, key=lambda each: each if isinstance(each, int) else each.time):
                yield flow.command(each) if isinstance(each, int) else each
            yield Clock(HOURS.close)

        for command in commands():
            flow.observe(events := engine.handle(command))
            yield events


def _scene(engine: Engine, flow: Background, time: int, random: Random) -> Scene:
    book = engine.view(SECURITY, 1)
    best_bid, best_ask = (side[0].price if side else None for side in (book.bids, book.asks))
    ask = best_ask or max(flow.price, best_bid or 0) + 10 * TICK
    bid = min(best_bid or min(flow.price, ask) - 10 * TICK, ask - 2 * TICK)
    pace = random.randrange(SECOND // 2, 5 * SECOND)
    return Scene(time, SECURITY, bid, ask, TICK, LOT, str(PLANTER), str(OTHER), pace)


def measure_detection(seeds: Sequence[int], trials: int) -> dict[str, Any]:
    """Each figure is a number of days, out of `trials` for each seed."""
    venues = {name: [Venue(commands, seed) for seed in seeds] for name, commands in FLOWS.items()}

    def alerted(plant: Plant | None, size: int = 0) -> dict[str, Counter[str]]:
        days: dict[str, Counter[str]] = {name: Counter() for name in FLOWS}
        for name, each in venues.items():
            for findings in (venue.trial(number, plant, size) for venue in each for number in range(trials)):
                days[name].update({found.detector for found in findings if _counts(found, plant)})
        return days

    return {
        "days": len(seeds) * trials,
        "detected": {
            plant.name: {
                size: {name: days[plant.detector] for name, days in alerted(plant, size).items()}
                for size in plant.sizes
            }
            for plant in PATTERNS
        },
        "false_alerts": {plant.name: alerted(plant, *plant.sizes) for plant in LOOK_ALIKES}
        | {"background alone": alerted(None)},
    }


def _counts(finding: Finding, plant: Plant | None) -> bool:
    """An unusual price is about the security. Any other finding must name whoever was planted."""
    return (
        plant is None or PLANTER in finding.members or finding.detector == plant.detector == unusual.PRICE_KEY
    )
