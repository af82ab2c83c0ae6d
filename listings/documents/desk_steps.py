"""What the listing desk and the signatory do with a document."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext_lazy as _
from django.utils.translation import override

from exchange import clock
from exchange.accounts.models import User
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.outbox import messages as outbox
from exchange.resolutions.services import draft_resolution, sign_drafts
from listings.documents import periods, review
from listings.documents.models import InformationDocument, State, Step


@transaction.atomic
def send_deficiency_notice(document: InformationDocument, *, by: User, due: date, defects: str = "") -> None:
    if not (text := defects or review.defects_text(document)):
        raise Refused(
            _("Describe the deficiencies, or mark an item as not met."), clause="XB II 4.7", field="defects"
        )
    take_step(document, Step.ASK_FOR_CURE, by=by, note=text, due=periods.cure_day(document, due))


@transaction.atomic
def decide_omission(
    document: InformationDocument, *, by: User, item: str, decision: str, reasons: str
) -> None:
    omission = document.omissions.filter(item=item, granted=None).first()
    if omission is None:
        raise Refused(_("No request to leave this out is waiting."), clause="XB II 4.13", field="item")
    omission.granted = decision == "grant"
    assert document.party
    with override(document.party.language):
        outcome = _("May be left out: %(item)s") if omission.granted else _("Must be included: %(item)s")
        note = f"{outcome % {'item': omission}}\n{reasons}"
    take_step(
        document, Step.DECIDE_OMISSION, by=by, note=note, changes={"item": item, "granted": omission.granted}
    )
    omission.save()


@transaction.atomic
def draft_approval(document: InformationDocument, *, by: User) -> None:
    _check_approvable(document)
    take_step(document, Step.DRAFT_APPROVAL, by=by)
    draft_resolution(
        document,
        by=by,
        title=_("Approval of a supplement") if document.amends else _("Approval of an information document"),
        template="resolutions/information_document_approval.html",
        confidential=document.approval_confidential,
        omissions=document.omissions.filter(granted=True),
    )


@transaction.atomic
def draft_refusal(document: InformationDocument, *, by: User, reasons: str, other_rule: str = "") -> None:
    if document.state == State.DEFICIENT:
        periods.check_cure_period_over(document)
    elif not other_rule and not review.failed_items(document):
        raise Refused(
            _(
                "Approval can be refused only for not meeting the rules. Mark an item as not met, or "
                "name the rule."
            ),
            clause="XB II 4.8",
            field="other_rule",
        )
    uncured = document.state == State.DEFICIENT
    take_step(document, Step.DRAFT_REFUSAL, by=by)
    draft_resolution(
        document,
        by=by,
        title=_("Refusal of a supplement") if document.amends else _("Refusal of an information document"),
        template="resolutions/information_document_refusal.html",
        confidential=True,
        reasons=reasons,
        defects=review.defects_text(document),
        other_rule=other_rule,
        uncured=uncured,
    )


@transaction.atomic
def sign(document: InformationDocument, *, by: User) -> None:
    """Posts "document.approved" or "document.refused", with the key of the document or supplement."""
    if approving := document.state == State.APPROVAL_DRAFTED:
        _check_approvable(document)  # the issuer may have asked for an omission since the draft
        document.approved_at = clock.now()
    sign_drafts(document, by=by)
    outbox.post("document.approved" if approving else "document.refused", document=document.pk)


def _check_approvable(document: InformationDocument) -> None:
    if failed := review.failed_items(document):
        raise Refused(_("These items are marked as not met: %s.") % ", ".join(failed), clause="XB Annex 1")
    if document.omissions.filter(granted=None).exists():
        raise Refused(_("A request to leave something out must be decided first."), clause="XB II 4.13")
