"""Staff change the list by resolution (XB II 2.4): one entry from a form, or many from a file."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.cases.forms import NoteForm, ReasonsForm
from exchange.cases.procedure import Fact, Procedure, Section, Stage, Transition
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.resolutions.services import draft_resolution, sign_drafts
from exchange.resolutions.steps import signing_steps
from listings.securities.change_forms import AmendmentForm, ImportForm
from listings.securities.edits import Edit
from listings.securities.files import Reading
from listings.securities.models import ORDER_TERMS, ListChange, Security

PREVIEW, DRAFTED, ADOPTED, DROPPED = "preview", "drafted", "adopted", "dropped"
AMENDMENT_KEY, IMPORT_KEY = "list-amendment", "list-import"


def edits_of(change: ListChange) -> list[Edit]:
    return [Edit.load(stored) for stored in change.edits]


@transaction.atomic
def propose_amendment(
    *,
    by: User,
    security: Security,
    reasons: str,
    effective_from: date | None,
    keep_orders: bool = False,
    **values: Any,
) -> ListChange:
    change = ListChange(
        kind=AMENDMENT_KEY,
        market=security.market,
        party=security.issuer,
        title=f"{security.ticker} ({security.isin})",
        edits=[edit.stored()] if (edit := Edit.of(security, values)).new else [],
        effective_from=effective_from,
        keep_orders=keep_orders,
    )
    take_step(change, "propose", by=by, note=reasons, changes=edit.new)
    _draft(change, by=by, reasons=reasons)
    return change


@transaction.atomic
def preview_import(*, by: User, name: str, reading: Reading) -> ListChange:
    change = ListChange(
        kind=IMPORT_KEY,
        market=reading.market,
        title=name[:200],
        edits=[edit.stored() for edit in reading.edits],
        unchanged=reading.unchanged,
    )
    take_step(change, "upload", by=by, changes={"edits": change.edits})
    return change


@transaction.atomic
def draft_import(change: ListChange, *, by: User, reasons: str) -> None:
    take_step(change, "draft", by=by, note=reasons)
    _draft(change, by=by, reasons=reasons)


def discard_import(change: ListChange, *, by: User, note: str) -> None:
    take_step(change, "discard", by=by, note=note)


@transaction.atomic
def adopt(change: ListChange, *, by: User) -> None:
    edits = _checked(change)
    [resolution] = sign_drafts(change, by=by)
    for edit in edits:
        edit.carry_out(
            by=by, resolution=resolution, effective_from=change.effective_from, keep_orders=change.keep_orders
        )


def _draft(change: ListChange, *, by: User, reasons: str) -> None:
    draft_resolution(
        change,
        by=by,
        title=_("Amendment of the security list"),
        template="resolutions/list_change.html",
        subject=change.get_market_display() if change.kind == IMPORT_KEY else None,
        edits=_checked(change),
        reasons=reasons,
    )


def _checked(change: ListChange) -> list[Edit]:
    if not (edits := edits_of(change)):
        raise Refused(_("Nothing would change."), clause="XB II 2.4")
    if change.effective_from and change.effective_from < clock.today():
        raise Refused(
            _("The list cannot be changed for a past day."), clause="XB II 2.2", field="effective_from"
        )
    for edit in edits:
        edit.check()
    return edits


def _amendment_facts(change: ListChange) -> Iterator[Fact]:
    yield _("In force from"), change.effective_from or _("The day of signing")
    if any(ORDER_TERMS & edit["new"].keys() for edit in change.edits):
        yield _("Open orders are kept"), change.keep_orders


def _import_facts(change: ListChange) -> Iterator[Fact]:
    added = sum(edit["old"] is None for edit in change.edits)
    yield _("Entries added"), added
    yield _("Entries amended"), len(change.edits) - added
    yield _("Rows that change nothing"), change.unchanged


def _preview(change: ListChange, user: User) -> Iterator[Section]:
    if change.state == PREVIEW:
        yield "securities/preview.html", {"edits": edits_of(change)}


_READERS = (Role.LISTING_OFFICER, Role.SIGNATORY)
_STAGES = {
    DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY),
    ADOPTED: Stage(_("Adopted")),
    DROPPED: Stage(_("Dropped")),
}

AMENDMENT = Procedure(
    key=AMENDMENT_KEY,
    label=_("Amendment of an entry"),
    model=ListChange,
    readers=_READERS,
    facts=_amendment_facts,
    stages=_STAGES,
    steps={
        "propose": Transition(
            label=_("Amend an entry"),
            done=_("Amendment drafted"),
            by=Role.LISTING_OFFICER,
            target=DRAFTED,
            form=AmendmentForm,
            service=propose_amendment,
            page="amend-entry",
            offered=lambda case: False,  # reached from the entry
            guidance=_("Change what is to be amended. The resolution names only the values that differ."),
        ),
        **signing_steps(adopt, signed={DRAFTED: ADOPTED}, returned=DROPPED),
    },
)

IMPORT = Procedure(
    key=IMPORT_KEY,
    label=_("Import into the security list"),
    model=ListChange,
    readers=_READERS,
    facts=_import_facts,
    sections=_preview,
    stages={PREVIEW: Stage(_("Preview"), Role.LISTING_OFFICER), **_STAGES},
    steps={
        "upload": Transition(
            label=_("Import the list"),
            done=_("File read"),
            by=Role.LISTING_OFFICER,
            target=PREVIEW,
            form=ImportForm,
            service=preview_import,
            offered=lambda case: False,  # reached from the list
            guidance=_(
                "Start from an export. A new ISIN adds an entry, and a known one amends it; an empty cell "
                "keeps the old value. You see the changes first, and nothing takes effect until it is signed."
            ),
        ),
        "draft": Transition(
            label=_("Draft the resolution"),
            done=_("Resolution drafted"),
            by=Role.LISTING_OFFICER,
            sources=(PREVIEW,),
            target=DRAFTED,
            form=ReasonsForm,
            service=draft_import,
            offered=lambda change: bool(change.edits),
        ),
        "discard": Transition(
            label=_("Discard"),
            done=_("Import discarded"),
            by=Role.LISTING_OFFICER,
            sources=(PREVIEW,),
            target=DROPPED,
            form=NoteForm,
            service=discard_import,
        ),
        **signing_steps(adopt, signed={DRAFTED: ADOPTED}, returned=PREVIEW),
    },
)
