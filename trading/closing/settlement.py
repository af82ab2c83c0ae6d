"""The file that takes a day's trades to settlement (XB III 18.3).

It is UTF-8 CSV with a byte-order mark and one row of column names. The column `record` says what a row is:

- `header`, first: the format's version, the market, the trading day, the file's number and the number of
  the file that it replaces in full.
- `trade`: one that stands, in order of id. A cancelled trade is left out.
- `pending`: the same without amounts, which cannot be calculated yet. `note` says why.
- `total`: for each currency, the count, quantity and amounts of its `trade` rows.
- `end`, last: the count of `trade` and `pending` rows.

Text that a spreadsheet would take for a formula starts with an apostrophe.
"""

import hashlib
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import IO

from django.db.models import Prefetch

from exchange import clock
from exchange.calendar.periods import BUDAPEST
from exchange.errors import Refused
from exchange.tables.csv_writer import write_csv
from exchange.tables.values import Value
from trading.closing.findings import Fault, Finding, Findings
from trading.closing.models import DayEnd, SettlementFile
from trading.closing.trades import CHUNK, Valuer, trades_of
from trading.orders.models import Fill, Trade

VERSION = 1
AMOUNTS = ("clean_value", "accrued_interest", "total")
COLUMNS = (
    *("record", "trade_id", "kind", "time", "isin", "currency", "price", "quantity", "settlement_day"),
    *AMOUNTS,
    *("buyer_id", "buyer_name", "buyer_capacity", "buyer_place", "buyer_account"),
    *("seller_id", "seller_name", "seller_capacity", "seller_place", "seller_account"),
    *("count", "format_version", "market", "trade_day", "file_number", "replaces", "note"),
)
_PARTIES = {"buy": "buyer", "sell": "seller"}

Record = dict[str, Value]


class Draft:
    """The file that the day's trades make now. Its figures are known once it is written."""

    def __init__(self, end: DayEnd, valuer: Valuer) -> None:
        self._end, self._valuer = end, valuer
        self.number = end.file.number + 1 if end.file else 1
        self.name = f"settlement-{end.market}-{end.day}-{self.number}.csv"
        self.pending = Findings()
        self._trades = 0
        self._totals: dict[str, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
        self._hash = hashlib.sha256()

    def write(self, target: IO[bytes]) -> SettlementFile:
        """Returns its row, which is not yet saved."""
        rows = ([record.get(column) for column in COLUMNS] for record in self._records())
        target.writelines(write_csv(COLUMNS, rows, language="en"))
        return SettlementFile(
            end=self._end,
            number=self.number,
            digest=self._hash.hexdigest(),
            trades=self._trades,
            pending=self.pending.count,
            totals=[
                {"currency": currency, **{name: f"{value:f}" for name, value in sums.items()}}
                for currency, sums in sorted(self._totals.items())
            ],
            written_at=clock.now(),
        )

    def _records(self) -> Iterator[Record]:
        replaces = self.number - 1 or None
        yield {
            "record": "header",
            "format_version": VERSION,
            "market": self._end.market,
            "trade_day": self._end.day,
            "file_number": self.number,
            "replaces": replaces,
            "note": f"Replaces file {replaces} in full." if replaces else None,
        }
        sides = Prefetch("fills", Fill.objects.select_related("member").order_by("side"))
        for trade in trades_of(self._end).standing().prefetch_related(sides).order_by("pk").iterator(CHUNK):
            record = self._record(trade)
            self._trades += 1
            self._hash.update(repr([str(value) for value in record.values()]).encode())
            yield record
        for currency, sums in sorted(self._totals.items()):
            yield {"record": "total", "currency": currency, **sums}
        yield {"record": "end", "count": self._trades}

    def _record(self, trade: Trade) -> Record:
        terms = self._valuer.paper(trade).terms
        record: Record = {
            "record": "trade",
            "trade_id": trade.pk,
            "kind": trade.kind,
            "time": trade.time.astimezone(BUDAPEST).isoformat(timespec="microseconds"),
            "isin": terms.isin,
            "currency": terms.currency,
            "price": trade.price,
            "quantity": trade.quantity,
            "settlement_day": self._valuer.settles_on(trade),
        }
        for fill in trade.fills.all():
            party = _PARTIES[fill.side]
            record |= {
                f"{party}_id": fill.member_id,
                f"{party}_name": fill.member.name,
                f"{party}_capacity": fill.capacity,
                f"{party}_place": fill.settlement_place,
                f"{party}_account": fill.account,
            }
        amounts = self._valuer.amounts(trade)
        if isinstance(amounts, Refused):
            matured = terms.maturity and terms.maturity <= self._valuer.settles_on(trade)
            fault = Fault.MATURED if matured else Fault.NO_AMOUNTS
            self.pending.add([Finding(fault, f"{trade.pk} ({terms.ticker})")])
            return record | {"record": "pending", "note": str(amounts)}
        money = dict(zip(AMOUNTS, (amounts.clean, amounts.accrued, amounts.total), strict=True))
        for name, value in {"count": Decimal(1), "quantity": Decimal(trade.quantity), **money}.items():
            self._totals[terms.currency][name] += value
        return {**record, **money}
