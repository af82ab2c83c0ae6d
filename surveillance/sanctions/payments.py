"""A case follows its fine, and an unpaid fine leads to a proposal (XB II 16.2, XB III 3.7.1)."""

from django.db import transaction
from django.utils import translation
from django.utils.translation import gettext as _

from exchange.cases.letters import responsible, write_to_staff
from exchange.cases.steps import take_step
from exchange.web.formats import format_day
from surveillance.fines.models import Fine
from surveillance.sanctions.models import OFFICER, Against, Measure, Sanction, State, Step
from surveillance.sanctions.proposals import dismiss, propose


def settle_if_paid(sanction: Sanction) -> None:
    paid = Fine.objects.filter(pk=sanction.levied_id or 0).exclude(claim__settled_on=None)
    if sanction.state == State.FINED and paid.exists():
        take_step(sanction, Step.SETTLE, by=None)


@transaction.atomic
def follow_payment(fine: int) -> None:
    cases = Sanction.objects.select_for_update(no_key=True)
    for sanction in cases.filter(levied=fine):
        settle_if_paid(sanction)
    for sequel in cases.filter(key__startswith=_key(fine), ended_at=None).exclude(state=State.DROPPED):
        if sequel.state == State.PROPOSED and sequel.kind == Against.MEMBER:
            sequel.key = ""  # so that it can be proposed again, should the payment be reversed
            dismiss(sequel, by=None, note=_("The fine has been paid."))
        else:
            write_to_staff(sequel, "letters/fine_paid_late.txt", {}, to=responsible(sequel, [OFFICER]))


@transaction.atomic
def follow_reversal(fine: int) -> None:
    """A payment that was booked by mistake never closed the case."""
    paid = Sanction.objects.filter(levied=fine, state=State.PAID, replaced_by=None)
    if unpaid := Fine.objects.filter(pk=fine, claim__settled_on=None).first():
        for sanction in paid.select_for_update(no_key=True):
            sanction.state = State.FINED
            take_step(sanction, Step.UNSETTLE, by=None)
        if unpaid.escalated_for == unpaid.claim.due_on:
            propose_for_unpaid(fine)


def propose_for_unpaid(fine: int) -> None:
    unpaid = Fine.objects.get(pk=fine)
    sanction = Sanction.objects.filter(levied=unpaid, replaced_by=None).first()
    if sanction is None or unpaid.claim.settled_on:
        return
    about = {"number": unpaid.resolution.number, "day": format_day(unpaid.claim.due_on)}
    with translation.override(sanction.firm.language):
        propose(
            party=sanction.firm,
            market=sanction.market,
            against=sanction.kind,
            key=f"{_key(fine)}{unpaid.claim.due_on}",
            title=_("Non-payment under resolution %(number)s") % about,
            facts=_("What resolution %(number)s imposed was due on %(day)s, and was not paid in full.")
            % about,
            rules_breached=unpaid.claim.clause,
            measure=Measure.FINE if sanction.is_against_issuer else Measure.SUSPENSION,
        )


def _key(fine: int) -> str:
    return f"unpaid-fine/{fine}/"
