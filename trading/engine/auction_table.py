"""How an auction is explained. `codec` needs its annotations, so it is not compiled."""

from dataclasses import dataclass

from trading.engine.terms import AuctionRow, PriceRule


@dataclass(frozen=True, slots=True)
class AuctionTable:
    """`engine.auction_table(security)`: what an auction would do now, or None if nothing could trade."""

    price: int
    quantity: int
    rule: PriceRule
    clause: str
    rows: tuple[AuctionRow, ...]

    @property
    def surplus(self) -> int:
        return next(row.surplus for row in self.rows if row.price == self.price)
