"""Who is told beyond the member that asked, which the case itself writes to."""

from collections.abc import Mapping

from django.utils.translation import gettext_lazy as _

from exchange.accounts import firms
from exchange.accounts.roles import Role
from exchange.authority.reports import tell_authority
from exchange.cases.letters import write_to_staff
from exchange.files.models import StoredFile
from exchange.mail.letters import send_letter
from exchange.resolutions.models import Resolution
from trading.cancellations.models import CancellationRequest


def tell_other_side(
    request: CancellationRequest, resolution: Resolution | None = None, pdf: StoredFile | None = None
) -> None:
    """It learns neither who asked nor why: trading is anonymous (XB III 5.6.5, 7.1.3)."""
    for fill in request.trade.fills.select_related("member", "trader"):
        if fill.member_id == request.party_id:
            continue
        contacts = set(firms.holders([Role.FIRM_ADMINISTRATOR], at=fill.member))
        contacts.update(firms.holders([Role.TRADER], at=fill.member).filter(pk=fill.trader_id))
        send_letter(
            "letters/cancellation_other_side.txt",
            {"fill": fill, "outcome": request.outcome, "due": request.decision_due, "resolution": resolution},
            to=sorted(each.email for each in contacts),
            language=fill.member.language,
            attachment=pdf,
        )


def tell_staff(
    request: CancellationRequest, template: str, context: Mapping[str, object], *roles: Role
) -> None:
    write_to_staff(request, template, context, to=set(firms.holders(roles, at=firms.operator())))


def send_resolution(resolution: int) -> None:
    """To the other side and the authority, once it has its PDF (XB III 5.6.6)."""
    signed = Resolution.objects.select_related("printout__file").get(pk=resolution)
    if request := CancellationRequest.objects.filter(pk=signed.case_id).first():
        tell_other_side(request, signed, signed.printout.file)
        tell_authority(
            by=None,
            subject=f"{signed.number} {signed.title}",
            text=_("The resolution on a request to cancel a trade is attached."),
            clause="XB III 5.6.6",
            attachment=signed.printout.file,
        )
