"""Shares a quantity among bids that stand equal. What cannot be shared evenly is not dealt (AB 1.2.3)."""

from collections import Counter
from collections.abc import Collection, Sequence

from trading.board.allocation.terms import Bid, Method


def share(quantity: int, bids: Sequence[Bid], method: Method) -> list[int]:
    """What each bid gets."""
    wanted = sum(bid.quantity for bid in bids)
    if wanted <= quantity:
        return [bid.quantity for bid in bids]
    if method is Method.PRO_RATA:
        return [bid.quantity * quantity // wanted for bid in bids]
    demands: Counter[str] = Counter()
    for bid in bids:
        demands[bid.member] += bid.quantity
    return up_to_each_members(_hand_size(quantity, demands.values()), bids)


def up_to_each_members(most: int, bids: Sequence[Bid]) -> list[int]:
    """What each bid keeps, if a member's bids take their turns from this allowance."""
    used: Counter[str] = Counter()
    kept = []
    for bid in bids:
        kept.append(min(bid.quantity, most - used[bid.member]))
        used[bid.member] += kept[-1]
    return kept


def _hand_size(quantity: int, demands: Collection[int]) -> int:
    """How many whole rounds of one piece each can be dealt, as members drop out once they are served."""
    for served, demand in enumerate(sorted(demands)):
        waiting = len(demands) - served
        if demand * waiting > quantity:
            return quantity // waiting
        quantity -= demand
    return max(demands)
