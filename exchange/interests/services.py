"""Holdings are personal, and the administrator reads the audit log, so it names only the declaration."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import STAFF_ROLES, Role
from exchange.audit import log as audit
from exchange.errors import Conflict, NotAllowed
from exchange.interests.models import Interest

KEEPERS = (Role.SURVEILLANCE_OFFICER, Role.SIGNATORY)  # they read everyone's


def interests_seen_by(user: User) -> QuerySet[Interest]:
    interests = Interest.objects.select_related("user", "firm")
    return interests if user.holds(*KEEPERS) else interests.filter(user=user)


@transaction.atomic
def declare_interest(*, by: User, firm: Firm, holding: str, related_person: str = "") -> Interest:
    by.require(*STAFF_ROLES)
    interest, is_new = Interest.objects.get_or_create(
        user=by, firm=firm, holding=holding, related_person=related_person, ended_at=None
    )
    if is_new:
        audit.record("interest.declared", interest, by=by)
    return interest


@transaction.atomic
def end_interest(interest: Interest, *, by: User, reason: str) -> None:
    """Someone else records it, or a person could lift their own bar just before signing."""
    by.require(*KEEPERS)
    if interest.user == by:
        raise NotAllowed(_("A colleague must record the end of your own interest."), clause="XB V 2.2")
    if not Interest.objects.filter(pk=interest.pk, ended_at=None).update(
        ended_at=clock.now(), why_ended=reason
    ):
        raise Conflict(_("This interest has already ended."))
    audit.record("interest.ended", interest, by=by)


def check_impartial(user: User, party: Firm | None) -> None:
    if party and Interest.objects.filter(user=user, firm=party, ended_at=None).exists():
        message = _("%(name)s has declared an interest in %(firm)s, so a colleague must act in this case.")
        raise NotAllowed(message % {"name": user, "firm": party}, clause="XB V 2.2")
