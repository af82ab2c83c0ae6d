"""The uniform-price algorithm: everyone trades at one price (AB 2.4, Annex 1)."""

from collections import Counter
from collections.abc import Sequence

from trading.board.allocation.terms import Award, Bid, Offer
from trading.engine.terms import Side


def allocate(
    bids: Sequence[Bid], offer: Offer, quantity: int, *, tick: int = 1, base_price: int | None = None
) -> list[Award]:
    """In the bids' order. The offer has a limit, and every bid a price."""
    prices = {bid.id: bid.price for bid in bids if bid.price is not None and offer.accepts(bid.price)}
    queue = sorted((bid for bid in bids if bid.id in prices), key=lambda bid: offer.rank(prices[bid.id]))
    if not queue:
        return []
    sizes: Counter[int] = Counter()
    for bid in queue:
        sizes[prices[bid.id]] += bid.quantity
    price = _clearing_price(sizes, offer, quantity, tick, base_price)
    dealt = {}
    for bid in queue:
        if quantity and offer.rank(prices[bid.id]) <= offer.rank(price):
            dealt[bid.id] = min(quantity, bid.quantity)
            quantity -= dealt[bid.id]
    return [Award(bid, dealt[bid.id], price) for bid in bids if bid.id in dealt]


def _clearing_price(
    sizes: Counter[int], offer: Offer, quantity: int, tick: int, base_price: int | None
) -> int:
    assert offer.limit is not None
    wanted, merits, buy_surplus = 0, {}, {}
    for price in sorted({*sizes, offer.limit}, key=offer.rank):
        wanted += sizes[price]
        buy_surplus[price] = wanted - quantity if offer.side is Side.SELL else quantity - wanted
        merits[price] = min(wanted, quantity), -abs(wanted - quantity)
    best = max(merits.values())
    tied = [price for price, merit in merits.items() if merit == best]
    if all(buy_surplus[price] > 0 for price in tied):
        return max(tied)
    if all(buy_surplus[price] < 0 for price in tied):
        return min(tied)
    ticks, off_tick = divmod(sum(tied), len(tied) * tick)
    goes_up = off_tick and base_price is not None and base_price * len(tied) > sum(tied)
    return (ticks + bool(goes_up)) * tick
