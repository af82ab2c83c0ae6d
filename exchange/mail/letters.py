"""Mail is stored with its cause and sent by the worker, so that a dead mail server loses nothing."""

from collections.abc import Iterable, Mapping
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext as _

from exchange import clock
from exchange.files.models import StoredFile
from exchange.mail.models import Mail
from exchange.outbox import messages as outbox

ATTACHMENT_LIMIT = 10 * 2**20  # a mail is built in memory, and servers refuse large ones


def absolute_url(path: str) -> str:
    return f"{settings.SITE_URL}{path}"


def word_letter(template: str, context: Mapping[str, object]) -> tuple[str, str]:
    """A letter is a plain-text template with its subject above a line of three dashes."""
    text = render_to_string(template, {**context, "operator": settings.OPERATOR_NAME}, using="text")
    subject, body = text.split("\n---\n", 1)
    return subject, body.strip()


def send_letter(
    template: str,
    context: Mapping[str, object],
    *,
    to: Iterable[str],
    language: str,
    attachment: StoredFile | None = None,
    secret: bool = False,
) -> None:
    with translation.override(language):
        subject, body = word_letter(template, context)
        if attachment and attachment.size > ATTACHMENT_LIMIT:
            notice = _("“%(name)s” is too large to attach. Download it from the site.") % {"name": attachment}
            body, attachment = f"{body}\n\n{notice}", None
    for address in to:
        queue_mail(to=address, subject=subject, body=body, attachment=attachment, secret=secret)


@transaction.atomic
def queue_mail(
    *, to: str, subject: str, body: str, attachment: StoredFile | None = None, secret: bool = False
) -> None:
    one_line = " ".join(subject.split())
    mail = Mail.objects.create(to=to, subject=one_line, body=body, attachment=attachment, secret=secret)
    outbox.post("mail.queued", mail=mail.pk)


@outbox.slow
def deliver(mail: int) -> None:
    letter = Mail.objects.get(pk=mail)
    if letter.sent_at:
        return
    # If a crash makes it go out twice, the same Message-ID lets the receiver drop the copy.
    headers = {"Message-ID": f"<{letter.message_id}@{urlsplit(settings.SITE_URL).hostname}>"}
    subject = f"[Sandbox] {letter.subject}" if settings.SANDBOX else letter.subject
    message = EmailMessage(subject, letter.body, to=[letter.to], headers=headers)
    if letter.attachment:
        with letter.attachment.open() as content:
            message.attach(letter.attachment.name, content.read(), letter.attachment.content_type)
    message.send()
    letter.sent_at = clock.now()
    if letter.secret and not settings.SANDBOX:
        letter.body = ""
    letter.save()
