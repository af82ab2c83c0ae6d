from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm, User
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.files.models import StoredFile
from exchange.markets.market import Market
from exchange.resolutions.services import draft_resolution
from exchange.web.formats import format_day, format_number
from surveillance.sanctions.deadlines import comment_deadline
from surveillance.sanctions.models import SANCTIONED, Sanction, State, Step


@transaction.atomic
def notify_of_breach(*, by: User, issuer: Firm, subject: str, facts: str, rules_breached: str) -> Sanction:
    sanction = Sanction(
        market=Market.XBOND, party=issuer, title=subject, facts=facts, rules_breached=rules_breached
    )
    take_step(sanction, Step.NOTIFY, by=by, note=facts, changes={"rules_breached": rules_breached})
    return sanction


@transaction.atomic
def comment(sanction: Sanction, *, by: User, comments: str, attachment: StoredFile | None = None) -> None:
    """A late answer is still examined (XB II 14.8), so it sends an unsigned draft back to its officer."""
    take_step(sanction, Step.COMMENT, by=by, note=comments, files=[attachment] if attachment else [])
    sanction.drafts.all().delete()


@transaction.atomic
def draft_warning(sanction: Sanction, *, by: User, reasons: str) -> None:
    _check_heard(sanction)
    take_step(sanction, Step.DRAFT_WARNING, by=by)
    draft_resolution(
        sanction,
        by=by,
        title=_("Warning"),
        subject=sanction.party,
        template="resolutions/warning.html",
        reasons=reasons,
    )


@transaction.atomic
def draft_fine(
    sanction: Sanction, *, by: User, amount: Decimal, reasons: str, why_no_warning: str = ""
) -> None:
    _check_heard(sanction)
    least, most = sanction.rules.minimum_issuer_fine, sanction.rules.maximum_issuer_fine
    if not least <= amount <= most:
        limits = {"least": format_number(least), "most": format_number(most)}
        raise Refused(_("A fine is HUF %(least)s to %(most)s.") % limits, clause="XB II 16.3", field="amount")
    if not (why_no_warning or was_sanctioned_before(sanction)):
        raise Refused(
            _("This issuer has had no warning. Record why that step is skipped."),
            clause="XB II 14.3",
            field="why_no_warning",
        )
    sanction.fine = amount
    take_step(sanction, Step.DRAFT_FINE, by=by, changes={"fine": amount})
    draft_resolution(
        sanction,
        by=by,
        title=_("Fine"),
        subject=sanction.party,
        template="resolutions/fine.html",
        reasons=reasons,
        why_no_warning=why_no_warning,
    )


def drop(sanction: Sanction, *, by: User, note: str) -> None:
    take_step(sanction, Step.DROP, by=by, note=note)


def record_payment(sanction: Sanction, *, by: User, note: str) -> None:
    take_step(sanction, Step.RECORD_PAYMENT, by=by, note=note)


def was_sanctioned_before(sanction: Sanction) -> bool:
    return Sanction.objects.filter(party=sanction.party, state__in=SANCTIONED).exists()


def _check_heard(sanction: Sanction) -> None:
    if sanction.state == State.NOTIFIED and not (deadline := comment_deadline(sanction)).has_passed:
        message = _("The issuer has not answered, and may do so until the end of %s.")
        raise Refused(message % format_day(deadline.day), clause="XB II 14.7")
