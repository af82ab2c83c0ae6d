"""What the engine is told about a trading day, so that it needs no calendar and knows no market by name."""

from dataclasses import dataclass
from enum import StrEnum
from hashlib import blake2b
from typing import Final

from trading.engine.terms import Kind, Phase, Restriction

_SCHEDULED: Final = (
    Phase.PRE_TRADING,
    Phase.OPENING_CALL,
    Phase.CONTINUOUS,
    Phase.CLOSING_CALL,
    Phase.POST_TRADING,
)


class AuctionRule(StrEnum):
    ANY_TICK = "any-tick"  # XB III 13.5
    LIMIT_PRICES = "limit-prices"  # XT 13.8


class IocInCall(StrEnum):
    """What becomes of an IOC or FOK order in a call, and in pre- and post-trading."""

    DELETE = "delete"  # XB III 9.3.4.1
    REJECT = "reject"  # XT 9.1.2.1


@dataclass(frozen=True, slots=True)
class Strategies:
    """Where the rulebooks differ by more than a number."""

    auction_rule: AuctionRule
    ioc_in_call: IocInCall
    kinds: tuple[Kind, ...]
    restrictions: tuple[Restriction, ...]
    percent_prices: bool  # a price is a percentage of the face value
    market_orders_rest: bool  # XB III 8.3
    non_persistent_is_day: bool  # XT 11.2.4
    restriction_modifiable: bool  # XT 10.1
    waking_keeps_priority: bool  # not so in XB III 11.1.2
    uncrossing_ends_extension: bool  # XB III 16.26
    freeze_queues_cancellations: bool  # XB III 19.1.1
    halt_deletes_all: bool  # XB III 11.2.4


@dataclass(frozen=True, slots=True)
class MarketModel:
    strategies: Strategies
    dynamic_corridor: int
    static_corridor: int
    extended_corridor: int  # how many dynamic corridors wide
    price_limit: int  # 0 for none
    maximum_quantity: int
    maximum_value: int  # in EUR
    minimum_peak_share: int
    minimum_iceberg_value: int  # in EUR
    minimum_dividend_share: int
    longest_validity: int  # in days, counting the day of entry; 0 for none
    volatility_call: int  # these five in microseconds
    auction_extension: int
    balancing: int  # 0 for none
    reopening_pre_trading: int
    reopening_call: int
    clauses: dict[str, str]  # by Reason or PriceRule, or by "reason/detail" for a case with its own


@dataclass(frozen=True, slots=True)
class Schedule:
    """When each phase starts. `continuous` and `closing_auction` are followed by a random end."""

    pre_trading: int
    opening_call: int
    continuous: int
    closing_call: int
    closing_auction: int
    post_trading: int  # when trade-at-close ends; the same as closing_auction where there is none
    close: int
    random_end: int  # the longest, in microseconds


@dataclass(frozen=True, slots=True)
class TradingDay:
    date: str  # ISO 8601
    schedule: Schedule
    model: MarketModel
    seed: int  # gives away every random end, so it is secret until the close
    midnight: int  # at the day's end

    def end_of(self, phase: Phase, security: str) -> int:
        """When the schedule ends the phase for this security. A dropped call has no random end."""
        schedule = self.schedule
        match phase:
            case Phase.PRE_TRADING:
                return schedule.opening_call
            case Phase.OPENING_CALL:
                return self._end_of_call(schedule.opening_call, schedule.continuous, security)
            case Phase.CONTINUOUS:
                return schedule.closing_call
            case Phase.CLOSING_CALL:
                return self._end_of_call(schedule.closing_call, schedule.closing_auction, security)
            case Phase.TRADE_AT_CLOSE:
                return schedule.post_trading
            case _:
                return schedule.close

    def phase_at(self, time: int, security: str) -> Phase:
        """Where a security stands if nothing but the schedule moves it."""
        if not self.schedule.pre_trading <= time < self.schedule.close:
            return Phase.CLOSED
        return next(phase for phase in _SCHEDULED if time < self.end_of(phase, security))

    def _end_of_call(self, start: int, planned: int, security: str) -> int:
        return self.with_random_end(planned, security) if start < planned else planned

    def with_random_end(self, planned: int, security: str) -> int:
        # A hash has no state to save, and no draw depends on the other securities (XB III 15.3.16).
        draw = blake2b(f"{self.seed}/{planned}/{security}".encode(), digest_size=8).digest()
        return planned + int.from_bytes(draw, "big") % (self.schedule.random_end + 1)
