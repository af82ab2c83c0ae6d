"""Events as `replay` prints them."""

from dataclasses import asdict
from decimal import Decimal
from typing import Any, assert_never

from trading.days import from_micros
from trading.engine import PLAIN, AuctionRow, Event, Terms, explain, price_text
from trading.engine import events as ev
from trading.engine.terms import RATE_SCALE
from trading.replay.cells import HOURS

Fields = dict[str, Any]
_PLAIN = asdict(PLAIN)


class Report:
    """Names both sides of a quote by the quote's own id, as the order file does."""

    def __init__(self) -> None:
        self._quotes: dict[tuple[str, str], str] = {}

    def describe(self, event: Event) -> Fields:
        name, details = _details(event)
        line: Fields = {"event": name, "time": _moment(event.time)}
        if isinstance(event, ev.MarketEvent):
            return line | details
        if isinstance(event, ev.Accepted):
            self._quotes.pop((event.security, event.id), None)
            if event.terms.quote:
                self._quotes[event.security, event.id] = event.terms.quote
        for key in details.keys() & {"id", "buy", "sell"}:
            details[key] = self._quotes.get((event.security, details[key]), details[key])
        return line | {"security": event.security} | details


def _details(event: Event) -> tuple[str, Fields]:
    if isinstance(event, ev.OrderEvent):
        return _of_order(event)
    match event:
        case ev.Rejected():
            return "rejected", {
                "id": event.id,
                "reason": explain(event),
                "clause": event.clause,
                "code": event.reason,
            }
        case ev.PhaseChanged():
            return "phase", {"phase": event.phase}
        case ev.AuctionHeld():
            result = {"price": price_text(event.price), "quantity": event.quantity, "rule": event.rule}
            return "auction", result | {"clause": event.clause, "table": list(map(_auction_row, event.table))}
        case ev.Listed():
            return "listed", _prices(price=event.price, tick=event.tick)
        case ev.HaltChanged():
            return "halt" if event.halted else "resume", {"kind": event.kind}
        case ev.Amended():
            return "amended", {"tick": price_text(event.tick), "lot": event.lot, "currency": event.currency}
        case ev.Withdrawn():
            return "withdrawn", {"kinds": event.kinds}
        case ev.Delisted() | ev.Frozen() | ev.Released():
            return type(event).__name__.lower(), {}
        case ev.AuctionScheduled():
            return "scheduled", {"start": _moment(event.start), "end": _moment(event.end)}
        case ev.PricesReset():
            shares = {
                name: getattr(event, name) for name in ("dynamic_corridor", "static_corridor", "price_limit")
            }
            percents = {
                name: f"{Decimal(share) / 100:f}" for name, share in shares.items() if share is not None
            }
            return "reset", _prices(price=event.reference_price, base_price=event.base_price) | percents
        case ev.LimitLifted():
            return "lifted", {"end": _moment(event.until)} | _limits(event)
        case ev.TraderLimited():
            return "limited", {"trader": event.trader} | _limits(event)
        case ev.RatesSet():
            return "rates", {
                "rates": {name: f"{Decimal(rate) / RATE_SCALE:f}" for name, rate in event.rates.items()}
            }
        case ev.HoursChanged():
            return "hours", {name: _moment(getattr(event.schedule, name)) for name in HOURS}
        case ev.DayStarted():
            return "day", {"date": event.day.date}
        case _:
            assert_never(event)


def _of_order(event: ev.OrderEvent) -> tuple[str, Fields]:
    match event:
        case ev.Accepted():
            return "accepted", {"id": event.id, "member": event.member, "side": event.side} | _order(event)
        case ev.Modified():
            return "modified", {"id": event.id} | _order(event) | {"keeps_priority": event.keeps_priority}
        case ev.Deleted():
            return "deleted", {
                "id": event.id,
                "quantity": event.quantity,
                "reason": explain(event),
                "code": event.reason,
            }
        case ev.Traded():
            sides = {"buy": event.buy, "sell": event.sell, "auction": event.auction}
            return "trade", {"price": price_text(event.price), "quantity": event.quantity} | sides
        case ev.CancelPending():
            return "cancel-pending", {"id": event.id}
        case _:
            return type(event).__name__.lower(), {"id": event.id}


def _order(event: ev.Accepted | ev.Modified) -> Fields:
    fields = {"quantity": event.quantity, **_prices(price=event.price), "execution": event.execution}
    return fields if event.terms is PLAIN else fields | _unusual(event.terms)


def _unusual(terms: Terms) -> Fields:
    differing = {name: value for name, value in asdict(terms).items() if value != _PLAIN[name]}
    return differing | _prices(stop_price=terms.stop_price, bound=terms.bound)


def _auction_row(row: AuctionRow) -> Fields:
    return {
        "price": price_text(row.price),
        "demand": row.demand,
        "supply": row.supply,
        "surplus": row.surplus,
    }


def _limits(event: ev.LimitLifted | ev.TraderLimited) -> Fields:
    return {"member": event.member, "quantity": event.maximum_quantity} | _prices(value=event.maximum_value)


def _prices(**prices: int | None) -> Fields:
    return {name: price_text(price) for name, price in prices.items() if price is not None}


def _moment(time: int) -> str:
    return from_micros(time).isoformat(timespec="microseconds")
