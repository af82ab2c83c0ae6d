"""All that the supervisor on duty watches, for the page and the API alike (XB III 4.4)."""

from dataclasses import dataclass
from datetime import datetime, time, timedelta

from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.accounts.models import Firm
from exchange.cases.models import Case
from exchange.cases.procedure import procedure_of
from exchange.markets.market import Market
from listings.securities.models import Security
from trading.books import Book
from trading.cancellations.services import pending
from trading.engine import Phase
from trading.host.load import Load, load_of
from trading.host.rates import Gap, gaps
from trading.journal.models import StoredDay
from trading.orders.models import PhaseChange
from trading.supervision.deeds import HOURS, Deed, hours_of, staff_entries
from trading.supervision.measures import DRAFTED, UNDRAFTED
from trading.supervision.models import Measure
from trading.supervision.on_request import members
from trading.supervision.standing import securities_of

LATEST = 10  # actions
LAGGING_MS = 1000
MINUTE = timedelta(minutes=1)


@dataclass(frozen=True)
class Interruption:
    security: Security
    frozen: bool
    since: datetime

    @property
    def minutes(self) -> int:
        return max(0, (clock.now() - self.since) // MINUTE)


@dataclass(frozen=True)
class Hour:
    name: str
    label: StrOrPromise
    at: datetime


@dataclass(frozen=True)
class MarketNow:
    market: Market
    load: Load
    hours: list[Hour]
    rows: list[tuple[Security, Book]]

    @property
    def is_lagging(self) -> bool:
        return self.load.lag_ms >= LAGGING_MS


@dataclass(frozen=True)
class MemberNow:
    member: Firm
    rates: dict[str, float]  # messages per second, by market
    refused: int


@dataclass(frozen=True)
class Undecided:
    case: Case
    due: datetime

    @property
    def stage(self) -> StrOrPromise:
        return procedure_of(self.case).stages[self.case.state].label

    @property
    def minutes_left(self) -> int:
        return max(0, (self.due - clock.now()) // MINUTE)


@dataclass(frozen=True)
class Console:
    markets: list[MarketNow]
    interruptions: list[Interruption]
    members: list[MemberNow]
    cancellations: list[Undecided]
    measures: list[Undecided]
    gaps: list[Gap]
    actions: list[Deed]

    @classmethod
    def now(cls) -> "Console":
        today = clock.today()
        markets = [MarketNow(each, load_of(each), _hours(each), securities_of(each)) for each in Market]
        requests = [Undecided(case, case.lapses_at) for market in Market for case in pending(market, today)]
        unsigned = Measure.objects.filter(state__in=(DRAFTED, UNDRAFTED)).select_related("opened_by")
        return cls(
            markets=markets,
            interruptions=_interruptions([row for each in markets for row in each.rows]),
            members=[_member(member, markets) for member in members()],
            cancellations=sorted(requests, key=lambda each: each.due),
            measures=[
                Undecided(case, clock.at(case.due_on or today, time.max)) for case in unsigned.order_by("pk")
            ],
            gaps=gaps(today),
            actions=list(map(Deed, staff_entries().select_related("trader").order_by("-pk")[:LATEST])),
        )


def awaiting_release() -> list[Interruption]:
    return _interruptions([row for market in Market for row in securities_of(market)])


def _interruptions(rows: list[tuple[Security, Book]]) -> list[Interruption]:
    """The longest wait first."""
    found = []
    for security, book in rows:
        if book.phase is Phase.EXTENDED_VOLATILITY:
            since = PhaseChange.objects.filter(security=security, phase=book.phase).latest("pk").time
            found.append(Interruption(security, book.frozen, since))
    return sorted(found, key=lambda each: each.since)


def _hours(market: Market) -> list[Hour]:
    today = StoredDay.objects.filter(market=market, day=clock.today()).defer("state").first()
    times = hours_of(today.schedule) if today else {}
    return [Hour(name, HOURS[name], moment) for name, moment in times.items()]


def _member(member: Firm, markets: list[MarketNow]) -> MemberNow:
    rates = {each.market.value: each.load.by_member.get(member.pk, 0.0) for each in markets}
    return MemberNow(member, rates, sum(each.load.refused_by_member.get(member.pk, 0) for each in markets))
