"""The three markets and their day. Times are in microseconds, prices in units of 0.0001."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

SECOND = 1_000_000
MINUTE = 60 * SECOND
EURO = 10_000

SCHEDULED_CALLS = {"opening-call": "opening", "intraday-call": "intraday", "closing-call": "closing"}
CALLS = {*SCHEDULED_CALLS, "volatility-call", "extended-volatility"}
HOURS = (
    "pre_trading",
    "opening_call",
    "continuous",
    "closing_call",
    "closing_auction",
    "post_trading",
    "close",
)
AUCTIONS = set(SCHEDULED_CALLS.values())
# When an order with each restriction is awake (XB III 9.2, XT 9.2).
AWAKE = {
    "": AUCTIONS | {"trading", "outside"},
    "main": AUCTIONS | {"trading"},
    "auctions": AUCTIONS,
    "main-auctions": AUCTIONS,
    "surplus": AUCTIONS,
    "opening": {"opening"},
    "intraday": {"intraday"},
    "closing": {"closing"},
}


@dataclass(frozen=True)
class Rules:
    bonds: bool  # XBond's rulebook rather than Xtend's
    offered: frozenset[str]  # kinds of order, and phase restrictions
    dynamic_corridor: int  # these three in basis points
    static_corridor: int
    price_limit: int | None


_EVERYWHERE = frozenset({"limit", "market", "quote", "", "opening", "intraday", "closing", "auctions"})
_ON_SHARES = {"market-to-limit", "iceberg", "stop", "main", "main-auctions", "surplus"}
_XTEND = Rules(False, _EVERYWHERE | _ON_SHARES, 500, 1000, 5000)
RULES = {
    "xbond": Rules(True, _EVERYWHERE | {"at-close"}, 1000, 1000, None),
    "xtend": _XTEND,
    "beta": replace(_XTEND, offered=_XTEND.offered | {"strike-match"}),
}


@dataclass(frozen=True)
class Day:
    date: date
    with_random_end: Callable[[int, str], int]
    pre_trading: int
    opening_call: int
    continuous: int
    closing_call: int
    closing_auction: int
    post_trading: int
    close: int
    longest_random_end: int = 30 * SECOND

    def end_of_opening_call(self, security):
        return self.end_of_call(self.opening_call, self.continuous, security)

    def end_of_closing_call(self, security):
        return self.end_of_call(self.closing_call, self.closing_auction, security)

    def end_of_call(self, start, end, security):
        """A call that staff have dropped has no random end."""
        return self.with_random_end(end, security) if start < end else end


def usual_day(rules, date, with_random_end):
    """XB III par. 1"""
    hours = [(8, 15), (8, 30), (9, 0), (17, 0), (17, 5), (17, 15 if rules.bonds else 5), (17, 20)]
    moments = [datetime.combine(date, time(*hour), ZoneInfo("Europe/Budapest")) for hour in hours]
    return Day(date, with_random_end, *(int(moment.timestamp()) * SECOND for moment in moments))
