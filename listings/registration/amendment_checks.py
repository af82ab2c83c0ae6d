"""What an amendment request has to meet (XB II 11)."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from exchange import clock
from exchange.cases.deadlines import Deadline
from exchange.web.formats import format_day
from listings.registration.deadlines import amendment_deadline
from listings.registration.findings import Finding, warning
from listings.registration.models import Filing
from listings.registration.proposals import edit_of
from listings.requests.amendment import NOTED_DATA, QUANTITY
from listings.requests.reading import Reading
from listings.securities.edits import Edit
from listings.securities.models import label_of

CLAUSE = "XB II 11.2"


def time_limit(filing: Filing, reading: Reading) -> Deadline | None:
    change, changed_on = reading.values.get("change"), reading.values.get("changed_on")
    if not (change and changed_on):
        return None
    edit = filing.edit["new"] if filing.edit else {}
    if change == QUANTITY and edit.keys() - {"quantity", "face_value", "outstanding"}:
        change = ""  # any other change brings the shorter limit
    return amendment_deadline(filing.rules, change=change, changed_on=changed_on)


def amendment_findings(filing: Filing, reading: Reading) -> Iterator[Finding]:
    if (limit := time_limit(filing, reading)) and filing.opened_on > limit.day:
        message = _("The request was due by %(day)s. File it all the same: lateness may bring a sanction.")
        yield warning("changed_on", message % {"day": format_day(limit.day)}, CLAUSE)
    if (decided := reading.values.get("decision_date")) and decided > clock.today():
        yield Finding("decision_date", _("The decision cannot be in the future."), "XB II 11.3")
    if (edit := edit_of(reading)) is None:
        return
    for name, fault in edit.faults():
        if name in reading.rows:
            yield Finding(name, fault, "XB II 2.2")
        else:
            yield Finding("change", f"{label_of(name)}: {fault}", "XB II 2.2")
    if not (edit.new or other_changes(reading)):
        yield Finding("change", _("Nothing would change. Give at least one new value."), CLAUSE)
    yield from _quantity(filing, reading, edit)
    if "new_market_maker" in reading.values and "maker_contract" not in reading.files:
        yield Finding("maker_contract", _("Attach the contract with the new market maker."), "XB II 3.7")


def other_changes(reading: Reading) -> list[str]:
    """The rows that change something that the security list does not hold."""
    listed = reading.security.entry if reading.security else {}
    return [
        name
        for name, value in reading.values.items()
        if name in NOTED_DATA
        or (reading.rows[name].amends and name not in listed and value != reading.held(name))
    ]


def _quantity(filing: Filing, reading: Reading, edit: Edit) -> Iterator[Finding]:
    if "quantity" not in edit.new:
        if reading.values.get("change") == QUANTITY:
            yield Finding("quantity", _("Give the new quantity."), CLAUSE)
        return
    before, after = edit.security.total_face_value, filing.total_face_value
    if reading.values.get("change") != QUANTITY:
        yield Finding("change", _("The quantity changes, so choose that cause."), CLAUSE)
    elif before and after and after > before:
        message = _("The total face value would grow. That is a tap, which uses the simplified form.")
        yield Finding("quantity", message, CLAUSE)
    elif before and after and after < before and "cancellation" not in reading.files:
        yield Finding("cancellation", _("Attach the statement on the securities withdrawn."), "XB Annex 4")
