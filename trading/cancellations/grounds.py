"""What the record says about a request's ground, and about the price that a cancelled trade leaves behind."""

from dataclasses import dataclass
from decimal import ROUND_DOWN, Decimal

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from exchange.markets.market import Market
from exchange.web.formats import format_number
from trading.books import book_of
from trading.cancellations.models import CANCELLED, CancellationRequest, Ground
from trading.engine import Phase
from trading.orders.models import PhaseChange, Trade, TradeKind
from trading.prices import to_units


@dataclass(frozen=True)
class Finding:
    text: str
    supports: bool | None  # none: the record cannot tell, and the operator judges (XB III 5.6.2)


def findings(request: CancellationRequest) -> list[Finding]:
    if request.ground == Ground.MATCHING:
        text = _(
            "Whether matching broke the rules is for the operator to judge from the book as it stood. The "
            "ground fails if the operator had consulted the member about the order."
        )
        return [Finding(text, None)]
    trade, rules = request.trade, request.rules
    last = _last_price(trade, before=trade.sequence)
    move = abs(trade.price - last) * 100 / last
    corridor = rules.dynamic_corridor * rules.extended_corridor
    figures = {
        "move": format_number(move.quantize(Decimal("0.01"), ROUND_DOWN)),
        "last": format_number(last, trade.security.price_places),
        "least": format_number(rules.cancellation_price_move),
        "corridor": format_number(corridor),
    }
    moved = _("The price is %(move)s per cent from the last one, %(last)s. The ground needs %(least)s.")
    due = _("An extended interruption is due beyond %(corridor)s per cent, by the market's corridor.")
    if extended := _followed_extended_interruption(trade):
        control = _("An extended interruption did take place before the trade.")
    else:
        control = _("No extended interruption took place before the trade.")
    return [
        Finding(moved % figures, move >= rules.cancellation_price_move),
        Finding(due % figures, move > corridor or None),
        Finding(control, not extended),
    ]


def prices_to_reset() -> list[tuple[Trade, Decimal]]:
    """Each cancelled trade that the engine still takes for the last, with the price that should replace it.

    The reference can be changed only outside trading hours or in a halt (XB III 6.8), so a person does it.
    """
    later = Trade.objects.filter(security=OuterRef("security"), kind=TradeKind.BOOK, pk__gt=OuterRef("pk"))
    cancelled = CancellationRequest.objects.filter(state=CANCELLED).values("trade")
    found = []
    for trade in Trade.objects.filter(~Exists(later), pk__in=cancelled).select_related("security"):
        if (book := book_of(trade.market, trade.security.isin)) is None:
            continue
        held = {book.controls.reference_price}
        if trade.market != Market.XBOND:  # which has no base price
            held.add(book.controls.base_price)
        if to_units(trade.price) in held and (price := _last_price(trade)) != trade.price:
            found.append((trade, price))
    return found


def _last_price(trade: Trade, before: int | None = None) -> Decimal:
    """Of the last trade that stands, or else the registration price (XB III 6.3)."""
    trades = Trade.objects.price_forming().filter(security=trade.security_id)
    last = (trades.filter(sequence__lt=before) if before else trades).order_by("pk").last()
    return last.price if last else trade.security.registration_price


def _followed_extended_interruption(trade: Trade) -> bool:
    earlier = (
        PhaseChange.objects.filter(security=trade.security_id, time__lt=trade.time).order_by("pk").last()
    )
    return trade.auction and earlier is not None and earlier.phase == Phase.EXTENDED_VOLATILITY
