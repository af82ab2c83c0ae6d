"""The officer's checklist. A failed item stays failed, across cures, until an officer marks it met."""

from dataclasses import dataclass

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import override

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.cases.steps import not_now
from exchange.errors import Conflict
from listings.documents.annex import Item
from listings.documents.models import InformationDocument, Mark, Omission, State, Verdict

MARKABLE = (State.REVIEW, State.DEFICIENT)


@dataclass(frozen=True)
class Line:
    item: Item
    page: int | None
    mark: Mark | None  # on the current version
    earlier: list[Mark]  # newest first
    omissions: list[Omission]

    @property
    def failure(self) -> Mark | None:
        standing = next((mark for mark in [self.mark, *self.earlier] if mark and mark.verdict), None)
        return standing if standing and standing.verdict == Verdict.FAILED else None


def checklist(document: InformationDocument) -> list[Line]:
    current, omissions = document.current, list(document.omissions.all())
    marks = list(
        Mark.objects.filter(version__document=document)
        .select_related("version", "by")
        .order_by("-version__number")
    )
    return [
        Line(
            item=item,
            page=current.pages.get(item.number),
            mark=next((mark for mark in marks if mark.item == item.number and mark.version == current), None),
            earlier=[mark for mark in marks if mark.item == item.number and mark.version != current],
            omissions=[each for each in omissions if each.item.partition(".")[0] == item.number],
        )
        for item in document.items
    ]


def failed_items(document: InformationDocument) -> list[str]:
    return [line.item.number for line in checklist(document) if line.failure]


def defects_text(document: InformationDocument) -> str:
    """The failed items with their remarks, worded in the issuer's language (XB I 8)."""
    assert document.party
    with override(document.party.language):
        return "\n\n".join(_defect(line.item, line.failure) for line in checklist(document) if line.failure)


def _defect(item: Item, mark: Mark) -> str:
    heading = _("Annex 1, item %(number)s (%(title)s) is not met.") % {
        "number": item.number,
        "title": item.title,
    }
    return f"{heading}\n{mark.remark}".strip()


@transaction.atomic
def mark_item(
    document: InformationDocument, *, by: User, version: int, item: str, verdict: str, remark: str
) -> None:
    """`version` is the number of the one that the officer has been reading."""
    by.require(Role.LISTING_OFFICER)
    document = InformationDocument.objects.select_for_update(no_key=True).get(pk=document.pk)
    if document.state not in MARKABLE:
        raise not_now(document, by)
    if version != (current := document.current).number:
        raise Conflict(_("The current version is number %d. Open the review again.") % current.number)
    current.marks.update_or_create(
        item=item, defaults={"verdict": verdict, "remark": remark, "by": by, "at": clock.now()}
    )
    audit.record(
        "document.marked",
        f"case:{document.reference}",
        by=by,
        version=version,
        item=item,
        verdict=verdict,
        remark=remark,
    )
