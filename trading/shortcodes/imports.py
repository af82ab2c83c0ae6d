"""Mappings from a CSV or XLSX file: all of them, or none. The file itself is not kept."""

from itertools import islice

from django.core.files import File
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.errors import Refused
from exchange.tables import Row, TableError, read_table
from trading.shortcodes.identifiers import Entry, checked_entry
from trading.shortcodes.models import IdentifierKind
from trading.shortcodes.services import check_keeper, map_codes

REQUIRED = ("code", "kind", "identifier")
MOST_ROWS = 10_000  # they are saved in one transaction, which on SQLite the engine waits for
MOST_FAULTS = 20  # that are shown

_KINDS = {kind.value: kind for kind in IdentifierKind} | {
    "LEI kód": IdentifierKind.LEI,
    "nemzeti azonosító": IdentifierKind.NATIONAL_ID,
    "összevont": IdentifierKind.AGGR,
    "függő allokáció": IdentifierKind.PNAL,
    "algoritmus": IdentifierKind.ALGORITHM,
}


def import_codes(*, by: User, member: Firm, file: "File[bytes]") -> tuple[int, int]:
    """Returns how many rows the file has, and how many of them were news."""
    check_keeper(by, member)
    entries = read_entries(file)
    return len(entries), map_codes(by=by, member=member, entries=entries)


def read_entries(file: "File[bytes]") -> list[Entry]:
    entries, faults, today = [], [], clock.today()
    first_rows: dict[tuple[object, ...], int] = {}
    for row in _rows(file):
        try:
            entries.append(entry := _entry(row))
            if (
                first := first_rows.setdefault((entry.code, entry.valid_from or today), row.number)
            ) != row.number:
                raise row.error(
                    "code", _("Row %(row)d already maps this code from this day.") % {"row": first}
                )
        except TableError as fault:
            faults.append(fault)
        except Refused as refusal:
            faults.append(row.error(refusal.field, refusal))
    if faults:
        summary = _("Nothing was imported. Faulty rows: %(count)d.") % {"count": len(faults)}
        raise Refused("\n".join([summary, *map(str, faults[:MOST_FAULTS])]), field="file")
    return entries


def _entry(row: Row) -> Entry:
    return checked_entry(
        code=str(row.integer("code", required=True)),
        kind=_KINDS[row.choice("kind", _KINDS, required=True)].value,
        identifier=row.text("identifier"),
        valid_from=row.date("valid_from"),
    )


def _rows(file: "File[bytes]") -> list[Row]:
    try:
        table = read_table(file, columns=[*REQUIRED, "valid_from"], required=REQUIRED)
        rows = list(islice(table, MOST_ROWS + 1))
    except TableError as fault:
        raise Refused(str(fault), field="file") from fault
    if not 0 < len(rows) <= MOST_ROWS:
        raise Refused(_("A file holds from 1 to %(most)d short codes.") % {"most": MOST_ROWS}, field="file")
    return rows
