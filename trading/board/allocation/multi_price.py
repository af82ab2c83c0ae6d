"""The multi-price algorithm: each competitive bid trades at its own price (AB 2.3.5)."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from trading.board.allocation.sharing import share, up_to_each_members
from trading.board.allocation.terms import Award, Bid, Offer
from trading.engine.terms import Side


@dataclass(frozen=True, slots=True)
class Rung:
    """What dealing one quantity would give, before any sharing rounds down. No prices: nothing trades."""

    quantity: int
    marginal_price: int | None
    average_price: int | None
    competitive: int
    non_competitive: int


def allocate(bids: Sequence[Bid], offer: Offer, quantity: int) -> list[Award]:
    """In the bids' order."""
    demand = _Demand(_capped(_ranked(bids, offer), offer, quantity), offer)
    rung = demand.rung(quantity)
    left = rung.competitive
    dealt: dict[str, tuple[int, int]] = {}
    for price, level in demand.levels.items():
        for bid, pieces in zip(level, share(left, level, offer.method), strict=True):
            dealt[bid.id] = pieces, price
        left -= min(left, sum(bid.quantity for bid in level))
    volume = sum(pieces for pieces, _ in dealt.values())
    value = sum(pieces * price for pieces, price in dealt.values())
    if average := _rounded(value, volume) if volume else rung.average_price:
        unpriced = demand.non_competitive
        for bid, pieces in zip(unpriced, share(rung.non_competitive, unpriced, offer.method), strict=True):
            dealt[bid.id] = pieces, average
    return [Award(bid, *dealt[bid.id]) for bid in bids if bid.id in dealt and dealt[bid.id][0]]


def ladder(bids: Sequence[Bid], offer: Offer, quantity: int, step: int) -> Iterator[Rung]:
    """For each multiple of the step, up to the quantity (AB 2.3.5.4)."""
    ranked = _ranked(bids, offer)
    totals: Counter[str] = Counter()
    for bid in ranked:
        totals[bid.member] += bid.quantity
    largest, whole = max(totals.values(), default=0), _Demand(ranked, offer)
    for each in range(step, quantity + 1, step):
        is_capped = offer.member_share < 1 and each * offer.member_share < largest
        yield (_Demand(_capped(ranked, offer, each), offer) if is_capped else whole).rung(each)


def _ranked(bids: Sequence[Bid], offer: Offer) -> list[Bid]:
    """Those within the limit: the non-competitive first, then by price, then by time."""
    accepted = (bid for bid in bids if bid.price is None or offer.accepts(bid.price))
    return sorted(accepted, key=lambda bid: (0, 0) if bid.price is None else (1, offer.rank(bid.price)))


def _capped(ranked: list[Bid], offer: Offer, quantity: int) -> list[Bid]:
    """Without what a member bids beyond its largest share (AB 2.3.5.5.2). A share of 100% is no limit."""
    if offer.member_share == 1:
        return ranked
    kept = up_to_each_members(int(quantity * offer.member_share), ranked)
    return [replace(bid, quantity=pieces) for bid, pieces in zip(ranked, kept, strict=True) if pieces]


def _rounded(value: int, volume: int) -> int:
    """Half up."""
    return (2 * value + volume) // (2 * volume)


class _Demand:
    def __init__(self, ranked: list[Bid], offer: Offer) -> None:
        self.offer = offer
        self.non_competitive = [bid for bid in ranked if bid.price is None]
        self.levels: dict[int, list[Bid]] = {}  # best first
        for bid in ranked:
            if bid.price is not None:
                self.levels.setdefault(bid.price, []).append(bid)
        sizes = {price: sum(bid.quantity for bid in level) for price, level in self.levels.items()}
        self._unpriced = sum(bid.quantity for bid in self.non_competitive)
        self._prices = list(sizes)
        self._volumes = list(accumulate(sizes.values()))
        self._values = list(accumulate(price * size for price, size in sizes.items()))

    def rung(self, quantity: int) -> Rung:
        non_competitive = self._non_competitive_part(quantity)
        competitive = min(quantity - non_competitive, self._volumes[-1] if self._volumes else 0)
        if not competitive:
            price = next(iter(self._prices), self.offer.limit) if non_competitive else None
            return Rung(quantity, price, price, 0, non_competitive if price else 0)
        last = bisect_left(self._volumes, competitive)
        value = self._values[last] - (self._volumes[last] - competitive) * self._prices[last]
        return Rung(quantity, self._prices[last], _rounded(value, competitive), competitive, non_competitive)

    def _non_competitive_part(self, quantity: int) -> int:
        """AB 2.3.5.5. If competitive bids run short, the share applies to what really trades."""
        at_best, priced = (self._volumes[0], self._volumes[-1]) if self._volumes else (0, 0)
        if self.offer.side is Side.SELL and quantity <= at_best:
            return 0
        most = self.offer.non_competitive_share
        beside_priced = quantity if most == 1 else int(priced * most / (1 - most))
        return min(self._unpriced, int(quantity * most), beside_priced)
