"""A trade's explanation as one person may read it: staff with names, a party with what members could see."""

from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby, islice
from operator import attrgetter

from exchange.accounts.models import User
from trading import labels
from trading.engine import Phase
from trading.engine.terms import CALLS
from trading.orders.entry import fills_of
from trading.orders.models import Fill, Order, Trade
from trading.supervision.pricing import EXAMINERS, Sentence, scene_of, sentences
from trading.supervision.replaying import PastOrder
from trading.supervision.standing import Auction

LEVELS = 20  # for a party (BT II 9.3)
ORDERS = 200  # on each side, for staff


@dataclass(frozen=True)
class Line:
    """An order for staff, and a price level for a party."""

    price: Decimal | None
    quantity: int
    orders: int = 1
    hidden: int | None = None
    member: str | None = None
    trader: str | None = None
    order_id: str | None = None
    traded: bool = False


@dataclass(frozen=True)
class Explanation:
    trade: Trade
    phase: Phase
    sentences: list[Sentence]
    auction: Auction | None
    sides: list[Fill]  # all for staff, and its own for a party
    bids: list[Line]
    asks: list[Line]
    with_names: bool
    is_cut: bool  # the book went deeper than is shown

    @property
    def phase_label(self) -> object:
        return labels.PHASES[self.phase]


def explanation_of(trade: Trade, user: User) -> Explanation:
    scene, with_names = scene_of(trade), user.holds(*EXAMINERS)
    fills = Fill.objects.all() if with_names else fills_of(user)
    sides = list(fills.filter(trade=trade).select_related("member", "trader", "order").order_by("side"))
    keys = {fill.order.key for fill in sides if fill.order}
    book, auction = scene.book, scene.auction
    if with_names:
        bids, asks = (_orders(trade.market, side[:ORDERS], keys) for side in (book.bids, book.asks))
    elif book.phase is Phase.TRADE_AT_CLOSE:  # members see no depth then
        bids, asks = [], []
    else:
        bids, asks = (_levels(side, whole=book.phase in CALLS) for side in (book.bids, book.asks))
        shown = {trade.price, *(line.price for line in bids + asks)}
        auction = auction and replace(auction, rows=[row for row in auction.rows if row.price in shown])
    return Explanation(
        trade=trade,
        phase=book.phase,
        sentences=sentences(trade, scene, sees_incoming=bool(scene.incoming and scene.incoming.key in keys)),
        auction=auction,
        sides=sides,
        bids=bids,
        asks=asks,
        with_names=with_names,
        is_cut=sum(line.orders for line in bids + asks) < len(book.bids) + len(book.asks),
    )


def _orders(market: str, orders: list[PastOrder], traded: set[str]) -> list[Line]:
    stored = Order.objects.filter(market=market, key__in=[each.key for each in orders])
    known = {order.key: order for order in stored.select_related("member", "trader")}
    return [
        Line(
            each.price,
            each.quantity,
            hidden=each.hidden,
            member=known[each.key].member.name,
            trader=known[each.key].trader.name,
            order_id=known[each.key].client_order_id,
            traded=each.key in traded,
        )
        for each in orders
    ]


def _levels(orders: list[PastOrder], *, whole: bool) -> list[Line]:
    """An iceberg shows its whole quantity in a call, and otherwise its peak (XT 8.7, 8.8)."""
    lines = []
    for price, level in islice(groupby(orders, attrgetter("price")), LEVELS):
        shown = [each.quantity - (0 if whole else each.hidden) for each in level]
        lines.append(Line(price, sum(shown), len(shown)))
    return lines
