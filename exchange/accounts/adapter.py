"""Fits django-allauth (sign-up, sign-in, password reset) to the outbox and the audit log."""

from typing import Any
from urllib.parse import urlsplit

from allauth.account import signals
from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.db import transaction
from django.dispatch import receiver
from django.http import HttpRequest

from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.mail.letters import queue_mail

AUDITED = {
    signals.user_signed_up: "user.created",
    signals.user_logged_in: "user.signed-in",
    signals.email_confirmed: "user.email-confirmed",
    signals.email_changed: "user.email-changed",
    signals.password_changed: "user.password-changed",
    signals.password_set: "user.password-changed",
    signals.password_reset: "user.password-reset",
}


class AccountAdapter(DefaultAccountAdapter):
    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        site = {"name": settings.OPERATOR_NAME, "domain": urlsplit(settings.SITE_URL).netloc}
        message = self.render_mail(template_prefix, email, {"email": email, "current_site": site, **context})
        queue_mail(to=email, subject=str(message.subject), body=str(message.body), secret=True)

    def save_user(self, request: HttpRequest, user: Any, form: Any, commit: bool = True) -> Any:
        user.name = form.cleaned_data["name"]
        return super().save_user(request, user, form, commit)


@receiver(list(AUDITED))
@transaction.atomic
def audit_account_event(signal: Any, **details: Any) -> None:
    user: User = details.get("user") or details["email_address"].user
    audit.record(AUDITED[signal], user, by=user, email=user.email)
