"""Why a trade's price was what it was, told from the journal's recorded events."""

from dataclasses import dataclass, replace
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.markets.market import Market
from exchange.web.formats import format_number
from trading import labels
from trading.days import from_micros
from trading.engine import Accepted, AuctionHeld, AuctionTable, Modified, Phase, Side, Traded, Woken
from trading.orders.entry import fills_of
from trading.orders.models import Trade
from trading.supervision import clauses
from trading.supervision.replaying import PastBook, PastOrder, book_before
from trading.supervision.standing import Auction

EXAMINERS = (Role.MARKET_SUPERVISOR, Role.SURVEILLANCE_OFFICER)


def trades_explained_to(user: User) -> QuerySet[Trade]:
    """Those of the order book: the parties to a negotiated deal set its price themselves."""
    trades = Trade.objects.exclude(sequence=None).select_related("security").order_by("-pk")
    return trades if user.holds(*EXAMINERS) else trades.filter(pk__in=fills_of(user).values("trade"))


@dataclass(frozen=True)
class Sentence:
    text: str
    clause: str = ""


@dataclass(frozen=True)
class Scene:
    """The moment before a trade, or before its auction."""

    book: PastBook  # without the incoming order
    auction: Auction | None = None
    incoming: PastOrder | None = None
    resting: PastOrder | None = None
    reference_price: Decimal | None = None  # before the incoming order (XB III 16.11)


def scene_of(trade: Trade) -> Scene:
    """One journal entry can hold several auctions, or the trades of an order and the stops it triggers."""
    assert trade.sequence
    siblings = Trade.objects.filter(market=trade.market, time=trade.time, security=trade.security)
    to_pass = siblings.filter(sequence=trade.sequence, pk__lt=trade.pk).count()
    replay = book_before(trade.market, trade.sequence, trade.security.isin)
    arrivals: dict[str, tuple[int, Decimal]] = {}
    auction = None
    for number, step in enumerate(replay.upcoming(trade.sequence)):
        match event := step.event:
            case Accepted() | Modified() | Woken():
                arrivals[event.id] = number, replay.reference_price
            case AuctionHeld():
                table = AuctionTable(event.price, event.quantity, event.rule, event.clause, event.table)
                auction = Scene(replay.book(), Auction.of(table), reference_price=replay.reference_price)
            case Traded() if from_micros(event.time) == trade.time and (to_pass := to_pass - 1) < 0:
                if event.auction and auction:
                    return auction
                resting, incoming = sorted((event.buy, event.sell), key=lambda key: arrivals.get(key, (-1,)))
                book = replay.book()
                bids, asks = (
                    [each for each in side if each.key != incoming] for side in (book.bids, book.asks)
                )
                return Scene(
                    replace(book, bids=bids, asks=asks),
                    incoming=replay.order(incoming),
                    resting=replay.order(resting),
                    reference_price=arrivals[incoming][1],
                )
    raise LookupError(f"Journal entry {trade.sequence} does not hold trade {trade.pk}.")


def sentences(trade: Trade, scene: Scene, *, sees_incoming: bool) -> list[Sentence]:
    """An incoming order's terms were never in the book, so the other party does not learn them."""
    market, places = Market(trade.market), trade.security.price_places
    values = {
        "price": format_number(trade.price, places),
        "reference": format_number(scene.reference_price, places),
    }
    if scene.auction:
        values["quantity"] = format_number(scene.auction.quantity)
        held = _("An auction traded %(quantity)s at %(price)s. The reference price was %(reference)s.")
        paired = _("The two sides were paired by price and then by time, all at the auction's price.")
        return [
            Sentence(held % values),
            Sentence(scene.auction.explanation, scene.auction.clause),
            Sentence(paired, clauses.PRIORITY[market]),
        ]
    assert scene.incoming
    assert scene.resting
    told = [Sentence(_arrival(scene.incoming, places, with_terms=sees_incoming))]
    if scene.book.phase is not Phase.CONTINUOUS:
        text = _(
            "In the phase “%(phase)s”, orders trade only at the last auction's price, which was %(price)s."
        )
        values["phase"] = str(labels.PHASES[scene.book.phase])
        return [*told, Sentence(text % values, clauses.AT_AUCTION_PRICE[market])]
    if scene.resting.price is None:
        return [*told, *_against_market(scene.resting.side, scene, values, places, sees_incoming)]
    first = (
        _("It met a buy order resting at %(price)s, the first on its side by price and then by time.")
        if scene.resting.side is Side.BUY
        else _("It met a sell order resting at %(price)s, the first on its side by price and then by time.")
    )
    decided = _("The order that was there first sets the price, so they traded at %(price)s.")
    return [
        *told,
        Sentence(first % values, clauses.PRIORITY[market]),
        Sentence(decided % values, clauses.EARLIER_PRICE[market]),
    ]


def _arrival(order: PastOrder, places: int, *, with_terms: bool) -> str:
    buys = order.side is Side.BUY
    if not with_terms:
        return _("A buy order came in.") if buys else _("A sell order came in.")
    if order.price is None:
        text = (
            _("A buy order with no limit came in, and had %(quantity)s left to trade.")
            if buys
            else _("A sell order with no limit came in, and had %(quantity)s left to trade.")
        )
    else:
        text = (
            _("A buy order with a limit of %(limit)s came in, and had %(quantity)s left to trade.")
            if buys
            else _("A sell order with a limit of %(limit)s came in, and had %(quantity)s left to trade.")
        )
    return text % {"limit": format_number(order.price, places), "quantity": format_number(order.quantity)}


def _against_market(
    side: Side, scene: Scene, values: dict[str, str], places: int, sees_incoming: bool
) -> list[Sentence]:
    if side is Side.BUY:
        orders = scene.book.bids
        rule = _(
            "The price is the highest of the reference price (%(reference)s), the best limit to buy "
            "(%(best)s) and the incoming order's limit, if it has one. That is %(price)s."
        )
    else:
        orders = scene.book.asks
        rule = _(
            "The price is the lowest of the reference price (%(reference)s), the best limit to sell "
            "(%(best)s) and the incoming order's limit, if it has one. That is %(price)s."
        )
    best = next((format_number(each.price, places) for each in orders if each.price), _("there was none"))
    has_no_limit = sees_incoming and scene.incoming and scene.incoming.price is None
    return [
        Sentence(_("It met a resting market order, which comes first and has no price of its own.")),
        Sentence(
            rule % (values | {"best": best}),
            clauses.MARKET_MEETS_MARKET if has_no_limit else clauses.LIMIT_MEETS_MARKET,
        ),
    ]
