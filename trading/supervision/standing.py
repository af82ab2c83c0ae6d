"""How the markets stand, as the supervisor's pages and API show it."""

from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from exchange import clock
from exchange.accounts.models import Firm
from exchange.markets.market import Market
from listings.securities.models import Security, tradable_on
from trading import labels
from trading.books import Book, books_of
from trading.days import from_micros
from trading.engine import AuctionTable, HaltKind, Kind, Phase
from trading.prices import from_units
from trading.supervision.actions import OF_SECURITY


@dataclass(frozen=True)
class Row:
    price: Decimal
    demand: int
    supply: int
    executable: int
    surplus: int


@dataclass(frozen=True)
class Auction:
    """What an auction would do now."""

    price: Decimal
    quantity: int
    rule: str
    explanation: str
    clause: str
    rows: list[Row]  # the highest price first

    @classmethod
    def of(cls, table: AuctionTable) -> "Auction":
        rows = [
            Row(from_units(row.price), row.demand, row.supply, row.executable, row.surplus)
            for row in reversed(table.rows)
        ]
        why = str(labels.PRICE_RULES[table.rule])
        return cls(from_units(table.price), table.quantity, table.rule, why, table.clause, rows)


@dataclass(frozen=True)
class Standing:
    phase: Phase
    frozen: bool
    halts: tuple[HaltKind, ...]
    reference_price: Decimal
    static_price: Decimal
    base_price: Decimal
    dynamic_corridor: list[Decimal]
    static_corridor: list[Decimal]
    price_limit: list[Decimal] | None
    withdrawn: tuple[Kind, ...]
    scheduled_auctions: list[list[datetime]]
    market_makers: list[Firm]
    auction: Auction | None

    @classmethod
    def of(cls, security: Security, book: Book) -> "Standing":
        controls = book.controls
        return cls(
            phase=book.phase,
            frozen=book.frozen,
            halts=controls.halts,
            reference_price=from_units(controls.reference_price),
            static_price=from_units(controls.static_price),
            base_price=from_units(controls.base_price),
            dynamic_corridor=list(map(from_units, controls.dynamic_corridor)),
            static_corridor=list(map(from_units, controls.static_corridor)),
            price_limit=list(map(from_units, controls.price_limit)) if controls.price_limit else None,
            withdrawn=controls.withdrawn,
            scheduled_auctions=[list(map(from_micros, times)) for times in controls.auctions],
            market_makers=[each.firm for each in security.market_makers.current().select_related("firm")],
            auction=Auction.of(book.auction) if book.auction else None,
        )

    def offers(self, security: Security) -> list[str]:
        """The actions that make sense now. The engine has the last word."""
        extended, halted = self.phase is Phase.EXTENDED_VOLATILITY, HaltKind.TECHNICAL in self.halts
        only_if = {
            "release": extended,
            "freeze": extended and not self.frozen,
            "resume": halted,
            "adjust": not security.is_debt,
            "add-market-maker": security.market != Market.XBOND,
            "remove-market-maker": security.market != Market.XBOND and bool(self.market_makers),
        }
        return [key for key in OF_SECURITY if only_if.get(key, True)]


def securities_of(market: Market) -> list[tuple[Security, Book]]:
    books = books_of(market)
    return [(each, books[each.isin]) for each in tradable_on(clock.today()).filter(isin__in=books)]
