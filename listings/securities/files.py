"""The security list as a CSV or XLSX file, out and in. Both use the API's field names."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files import File
from django.utils.translation import gettext as _

from exchange.accounts.models import Firm
from exchange.tables import Row, TableError, read_table
from exchange.web.forms import TypedNumber
from listings.securities.edits import Edit
from listings.securities.forms import entry_field
from listings.securities.models import ENTRY_FIELDS, Entry, Security
from listings.securities.principal import schedule_text
from listings.securities.ticks import bands_text

COLUMNS = list(dict.fromkeys(["isin", "ticker", "name", "market", "issuer", *ENTRY_FIELDS]))
FLAGS = ("cleared", "suspended", "delisted")
MOST_ROWS = 5000
MOST_ERRORS = 100


def exported_rows(entries: Iterable[Entry]) -> Iterator[list[Any]]:
    for each in entries:
        values = each.entry | {
            "issuer": each.issuer and each.issuer.name,
            "outstanding": schedule_text(each.outstanding, "; "),
            "tick_table": bands_text(each.tick_table, "; "),
        }
        yield [values[name] for name in COLUMNS]


@dataclass
class Reading:
    """What a file would change. An empty cell or an absent column keeps an entry's value."""

    edits: list[Edit] = field(default_factory=list)
    errors: list[TableError] = field(default_factory=list)
    unchanged: int = 0
    market: str = ""
    _rows: dict[tuple[str, str], int] = field(default_factory=dict)  # by ISIN and by new ticker

    @classmethod
    def of(cls, file: "File[bytes]") -> "Reading":
        reading = cls()
        try:
            for count, row in enumerate(read_table(file, columns=COLUMNS, required=["isin"]), start=1):
                if count > MOST_ROWS:
                    raise row.error(None, _("Import at most %d rows at a time.") % MOST_ROWS)
                if len(reading.errors) >= MOST_ERRORS:
                    raise row.error(None, _("The reading stopped here. Mend the rows above first."))
                reading._read(row)
        except TableError as error:
            reading.errors.append(error)
        if not (reading.errors or reading.market):
            reading.errors.append(TableError(str(file.name), _("The file has no rows.")))
        return reading

    def _read(self, row: Row) -> None:
        earlier_errors, values = len(self.errors), {}
        security = None
        for name in COLUMNS:
            try:
                if row.text(name, required=name == "isin"):
                    values[name] = _cell(row, name, security)
            except TableError as error:
                self.errors.append(error)
            except ValidationError as fault:
                self.errors.append(row.error(name, " ".join(fault.messages)))
            if name == "isin" and values:
                security = Security.objects.select_related("issuer").filter(isin=values["isin"]).first()
        if len(self.errors) > earlier_errors:
            return
        edit = Edit.of(security, values) if security else Edit(values["isin"], values, None)
        for name, value in (("isin", edit.isin), ("ticker", edit.new.get("ticker"))):
            if value and (first := self._rows.setdefault((name, value), row.number)) != row.number:
                self.errors.append(row.error(name, _("Row %d has this value too.") % first))
        self._add(row, edit, security.market if security else values.get("market", ""))

    def _add(self, row: Row, edit: Edit, market: str) -> None:
        if not edit.new:
            self.unchanged += 1
            self.market = self.market or market
            return
        self.errors += [row.error(name, fault) for name, fault in edit.faults()]
        if not self.edits:
            self.market = market
        elif market and self.market and market != self.market:
            message = _(
                "Resolutions are numbered by market, so one file may change only one market's entries."
            )
            self.errors.append(row.error("market", message))
        self.edits.append(edit)


def _cell(row: Row, name: str, security: Security | None) -> Any:
    if name in FLAGS:
        return row.boolean(name)
    if name == "issuer":
        return _issuer(row.text(name), security)
    checker = entry_field(name)
    if isinstance(checker, TypedNumber):
        checker.decimal_mark = "."
    match checker:
        case forms.ChoiceField():
            return _choice(row, name)
        case forms.DateField():
            return checker.clean(row.date(name))
        case forms.DecimalField():
            return checker.clean(row.decimal(name))
        case forms.IntegerField():
            return checker.clean(row.integer(name))
    return checker.clean(row.text(name))


def _choice(row: Row, name: str) -> str | None:
    """By its code, or by the label that the pages show."""
    by_label = {str(label).casefold(): str(code) for code, label in ENTRY_FIELDS[name].flatchoices}
    return by_label.get(row.text(name).casefold()) or row.choice(name, list(by_label.values()))


def _issuer(name: str, security: Security | None) -> Firm:
    name = " ".join(name.split())
    if security and security.issuer and " ".join(security.issuer.name.split()) == name:
        return security.issuer
    match list(Firm.objects.filter(is_issuer=True, name=name)[:2]):
        case [issuer]:
            return issuer
        case []:
            raise ValidationError(_("No issuer has exactly this name. Add the firm first."))
    raise ValidationError(_("More than one issuer has this name."))
