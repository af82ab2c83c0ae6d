"""What the engine is told about a trading day, so that it needs no calendar and knows no market by name."""

from dataclasses import dataclass
from enum import StrEnum
from hashlib import blake2b

from trading.engine.terms import Phase


class AuctionRule(StrEnum):
    ANY_TICK = "any-tick"  # XB III 13.5
    LIMIT_PRICES = "limit-prices"  # XT 13.8


class IocInCall(StrEnum):
    """What becomes of an IOC order in a call, and in pre- and post-trading."""

    DELETE = "delete"  # XB III 9.3.4.1
    REJECT = "reject"  # XT 9.1.2.1


@dataclass(frozen=True, slots=True)
class MarketModel:
    auction_rule: AuctionRule
    ioc_in_call: IocInCall
    maximum_quantity: int
    halt_deletes_all: bool
    reopening_pre_trading: int  # after a halt, in microseconds
    reopening_call: int
    clauses: dict[str, str]  # by rejection code


@dataclass(frozen=True, slots=True)
class Schedule:
    pre_trading: int
    opening_call: int
    continuous: int
    closing_call: int
    closing_auction: int
    close: int
    random_end: int  # the longest, in microseconds


@dataclass(frozen=True, slots=True)
class TradingDay:
    date: str  # ISO 8601
    schedule: Schedule
    model: MarketModel
    seed: int  # gives away every random end, so it is secret until the close

    def end_of(self, phase: Phase, security: str) -> int | None:
        """When the phase ends for this security. Only the next day ends the close."""
        schedule = self.schedule
        match phase:
            case Phase.PRE_TRADING:
                return schedule.opening_call
            case Phase.OPENING_CALL:
                return self.with_random_end(schedule.continuous, security)
            case Phase.CONTINUOUS | Phase.INTRADAY_CALL:
                return schedule.closing_call
            case Phase.CLOSING_CALL:
                return self.with_random_end(schedule.closing_auction, security)
            case Phase.POST_TRADING | Phase.HALTED:
                return schedule.close
            case Phase.CLOSED:
                return None

    def with_random_end(self, planned: int, security: str) -> int:
        # A hash has no state to save, and no draw depends on the other securities (XB III 15.3.16).
        draw = blake2b(f"{self.seed}/{planned}/{security}".encode(), digest_size=8).digest()
        return planned + int.from_bytes(draw, "big") % (self.schedule.random_end + 1)
