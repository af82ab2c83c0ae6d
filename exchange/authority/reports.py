"""The one way to report to the supervisory authority."""

from django.conf import settings
from django.db import transaction
from django.utils import translation
from django_stubs_ext import StrOrPromise

from exchange.accounts import firms
from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.authority.models import AuthorityReport
from exchange.files.models import StoredFile
from exchange.mail.letters import send_letter


@transaction.atomic
def tell_authority(
    *,
    by: User | None,
    subject: StrOrPromise,
    text: StrOrPromise,
    clause: str,
    attachment: StoredFile | None = None,
    restricted: bool = False,
) -> AuthorityReport:
    """Call it in the transaction of the event. Lazy texts are worded in the operator's language."""
    with translation.override(firms.operator().language):
        report = AuthorityReport.objects.create(
            subject=str(subject), text=str(text), clause=clause, attachment=attachment, restricted=restricted
        )
    audit.record("authority.told", report, by=by, subject="" if restricted else report.subject, clause=clause)
    mail_waiting_reports()
    return report


@transaction.atomic
def mail_waiting_reports() -> None:
    """Reports made while the address was unset go out as soon as there is one."""
    if not (address := settings.AUTHORITY_EMAIL):
        return
    for report in AuthorityReport.objects.select_for_update().filter(mailed_to="").order_by("pk"):
        send_letter(
            "letters/authority_report.txt",
            {"report": report},
            to=[address],
            language=firms.operator().language,
            attachment=report.attachment,
        )
        report.mailed_to = address
        report.save(update_fields=["mailed_to"])
