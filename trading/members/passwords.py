"""The password by which the supervisor on duty knows that a request is the member's (XB III 4.5)."""

from datetime import timedelta

from django.contrib.auth import hashers
from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.errors import Refused
from exchange.web.formats import format_moment
from trading.members.models import AgreedPassword

MOST_GUESSES = 5
PAUSE = timedelta(minutes=15)


def set_password(member: Firm, *, by: User, password: str) -> None:
    by.require(Role.FIRM_ADMINISTRATOR, for_firm=member)
    fresh = {"hashed": hashers.make_password(password), "set_at": clock.now(), "guesses": 0}
    with transaction.atomic():
        AgreedPassword.objects.update_or_create(firm=member, defaults=fresh)
        audit.record("agreed-password.set", member, by=by)


def check_password(member: Firm, password: str, *, by: User | None = None) -> None:
    """Refuses a wrong one. Call it before any transaction, whose rollback would forget the guess."""
    agreed = _count_guess(member)
    is_right = hashers.check_password(password, agreed.hashed)
    with transaction.atomic(durable=True):
        if is_right:
            AgreedPassword.objects.filter(pk=agreed.pk).update(guesses=0)
        audit.record("agreed-password.accepted" if is_right else "agreed-password.refused", member, by=by)
    if not is_right:
        raise _refusal(_("This is not the member's agreed password."))


@transaction.atomic(durable=True)
def _count_guess(member: Firm) -> AgreedPassword:
    """Counted before it is checked, so that guesses sent side by side cannot pass the limit."""
    agreed = AgreedPassword.objects.select_for_update().filter(firm=member).first()
    if agreed is None:
        raise _refusal(_("This member has no agreed password. Its administrator must set one first."))
    if agreed.guessed_at is None or agreed.guessed_at + PAUSE <= clock.now():
        agreed.guesses = 0
    elif agreed.guesses >= MOST_GUESSES:
        reason = _("Too many wrong passwords. Wait until %(moment)s, or have the member set a new one.")
        raise _refusal(reason % {"moment": format_moment(agreed.guessed_at + PAUSE)})
    agreed.guesses += 1
    agreed.guessed_at = clock.now()
    agreed.save()
    return agreed


def _refusal(reason: str) -> Refused:
    return Refused(reason, clause="XB III 4.5", field="password")
