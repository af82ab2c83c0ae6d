"""Pairing orders into trades, continuously and in an auction."""

from trading.engine.auction_price import auction_price
from trading.engine.commands import NewOrder
from trading.engine.day import AuctionRule
from trading.engine.events import Event, Traded
from trading.engine.state import Security
from trading.engine.terms import Side


def match_incoming(security: Security, order: NewOrder, time: int, events: list[Event]) -> int:
    """Trades the order at the resting orders' prices (XB III 13.6.2), and returns its open quantity."""
    book = security.book
    opposite = book.facing[order.side]
    remaining = order.quantity
    while remaining and (resting := opposite.head(order.price)) is not None:
        price = resting.level.price
        quantity = min(remaining, resting.quantity)
        buy, sell = (order.id, resting.id) if order.side is Side.BUY else (resting.id, order.id)
        events.append(Traded(time, security.key, price, quantity, buy, sell))
        book.fill(resting, quantity)
        remaining -= quantity
        security.reference_price = price
    return remaining


def run_auction(security: Security, rule: AuctionRule, time: int, events: list[Event]) -> None:
    """Pairs the two sides in priority order, all at the auction price (XB III 13.2)."""
    auction = auction_price(security, rule)
    if auction is None:
        return
    book, price = security.book, auction.price
    while (buy := book.bids.head(price)) is not None and (sell := book.asks.head(price)) is not None:
        quantity = min(buy.quantity, sell.quantity)
        events.append(Traded(time, security.key, price, quantity, buy.id, sell.id, auction=True))
        book.fill(buy, quantity)
        book.fill(sell, quantity)
    security.reference_price = price
