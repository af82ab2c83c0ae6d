"""Rates from a CSV or XLSX file: all of them, or none."""

from collections.abc import Callable, Sequence
from itertools import islice

from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from exchange.accounts.models import User
from exchange.errors import Refused
from exchange.rates.services import KEEPERS, record_base_rate, record_exchange_rate
from exchange.tables import Row, TableError, read_table

MOST_ROWS = 1000  # each is audited, in one transaction that others wait for
MOST_FAULTS = 20  # that are shown


def import_exchange_rates(*, by: User, file: "File[bytes]") -> int:
    return _import(by, file, ["day", "currency"], record_exchange_rate)


def import_base_rates(*, by: User, file: "File[bytes]") -> int:
    return _import(by, file, ["day"], record_base_rate)


def _import(by: User, file: "File[bytes]", keys: Sequence[str], record: Callable[..., object]) -> int:
    by.require(*KEEPERS)
    rows = _rows(file, [*keys, "rate"])
    faults: list[TableError] = []
    first_rows: dict[tuple[object, ...], int] = {}
    with transaction.atomic():
        for row in rows:
            try:
                key = [_key(row, column) for column in keys]
                if (first := first_rows.setdefault(tuple(key), row.number)) != row.number:
                    raise row.error("day", _("Row %(row)d already gives this rate.") % {"row": first})
                record(by, *key, row.decimal("rate", required=True))
            except TableError as fault:
                faults.append(fault)
            except Refused as refusal:
                faults.append(row.error(refusal.field, refusal))
        if faults:
            summary = _("Nothing was imported. Faulty rows: %(count)d.") % {"count": len(faults)}
            raise Refused("\n".join([summary, *map(str, faults[:MOST_FAULTS])]), field="file")
    return len(rows)


def _key(row: Row, column: str) -> object:
    return row.date(column, required=True) if column == "day" else row.text(column, required=True).upper()


def _rows(file: "File[bytes]", columns: Sequence[str]) -> list[Row]:
    try:
        rows = list(islice(read_table(file, columns=columns, required=columns), MOST_ROWS + 1))
    except TableError as fault:
        raise Refused(str(fault), field="file") from fault
    if not 0 < len(rows) <= MOST_ROWS:
        raise Refused(_("A file holds from 1 to %(most)d rates.") % {"most": MOST_ROWS}, field="file")
    return rows
