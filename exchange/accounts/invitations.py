"""Apart from an issuer who signs up, everyone gets their roles by invitation."""

from collections.abc import Sequence
from datetime import timedelta

from allauth.account.models import EmailAddress
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import firms
from exchange.accounts.models import Firm, Invitation, User
from exchange.accounts.roles import Role
from exchange.accounts.secrets import digest_of, new_secret
from exchange.audit import log as audit
from exchange.errors import Conflict, NotAllowed, Refused
from exchange.mail.letters import absolute_url, send_letter

VALID_FOR = timedelta(days=14)


def pending() -> QuerySet[Invitation]:
    return Invitation.objects.filter(closed_at=None, expires_at__gt=clock.now()).select_related("firm")


def has_account(email: str) -> bool:
    return bool(EmailAddress.objects.filter(email=email, verified=True).exists())


def find(secret: str) -> Invitation | None:
    return pending().filter(digest=digest_of(secret)).first()


@transaction.atomic
def invite(firm: Firm, *, by: User, email: str, roles: Sequence[str]) -> Invitation:
    by.require(*firms.ADMINISTRATORS, for_firm=firm)
    if email.lower() == by.email and by.is_staff:
        raise NotAllowed(_("Staff cannot give themselves a role. Ask another administrator."), field="email")
    invitation, _link = _send(firm, by=by, email=email, roles=roles)
    return invitation


@transaction.atomic
def invite_administrator(*, email: str) -> str:
    """For whoever runs the server, to let the first person in. Returns the link."""
    _invitation, link = _send(firms.operator(), by=None, email=email, roles=[Role.ADMINISTRATOR])
    return link


@transaction.atomic
def enrol_firm(
    *,
    by: User,
    name: str,
    language: str,
    is_issuer: bool,
    is_investment_firm: bool,
    email: str,
    is_data_vendor: bool = False,
    is_authority: bool = False,
) -> Firm:
    by.require(Role.ADMINISTRATOR)
    kinds = {
        "is_issuer": is_issuer,
        "is_investment_firm": is_investment_firm,
        "is_data_vendor": is_data_vendor,
    }
    if is_authority and any(kinds.values()):
        raise Refused(_("The supervisory authority has no other part in the venue."), field="is_authority")
    if not (is_authority or any(kinds.values())):
        raise Refused(_("Say whether the firm is an issuer, an investment firm or a data vendor."))
    if Firm.objects.filter(name=name, is_issuer=is_issuer, is_investment_firm=is_investment_firm).exists():
        raise Refused(_("A firm of this name is already enrolled."), field="name")
    firm = firms.create_firm(by=by, name=name, language=language, is_authority=is_authority, **kinds)
    invite(firm, by=by, email=email, roles=[Role.FIRM_ADMINISTRATOR])
    return firm


@transaction.atomic
def withdraw(invitation: Invitation, *, by: User) -> None:
    by.require(*firms.ADMINISTRATORS, for_firm=invitation.firm)
    _close(invitation, "invitation.withdrawn", by=by)


@transaction.atomic
def accept(invitation: Invitation, *, user: User) -> None:
    if user.email != invitation.email:
        raise NotAllowed(_("This invitation is for another e-mail address. Sign out, then open it again."))
    _close(invitation, "invitation.accepted", by=user)
    firms.grant_roles(user=user, firm=invitation.firm, roles=map(Role, invitation.roles), by=user)


@transaction.atomic
def accept_as_newcomer(invitation: Invitation, *, name: str, password: str) -> User:
    if not pending().select_for_update(of=["self"]).filter(pk=invitation.pk):  # a double click waits here
        raise _spent()
    _release_unconfirmed(invitation.email)
    user = create_user(email=invitation.email, name=name, password=password)
    accept(invitation, user=user)
    return user


def create_user(*, email: str, name: str, password: str | None) -> User:
    """For an address that is known to be theirs."""
    user = User(email=email, name=name)
    user.set_password(password)
    user.save()
    EmailAddress.objects.create(user=user, email=email, primary=True, verified=True)
    audit.record("user.created", user, by=user, email=email)
    return user


def _send(firm: Firm, *, by: User | None, email: str, roles: Sequence[str]) -> tuple[Invitation, str]:
    if not roles or not set(roles) <= set(firm.possible_roles):
        raise Refused(_("Choose among the roles that this firm has."), field="roles")
    email = email.lower()
    for earlier in pending().filter(firm=firm, email=email):
        _close(earlier, "invitation.replaced", by=by)
    secret = new_secret()
    invitation = Invitation.objects.create(
        firm=firm,
        email=email,
        roles=list(roles),
        digest=digest_of(secret),
        invited_by=by,
        expires_at=clock.now() + VALID_FOR,
    )
    audit.record("invitation.sent", invitation, by=by, email=email, firm=firm.pk, roles=invitation.roles)
    link = absolute_url(reverse("invitation", args=[secret]))
    context = {"invitation": invitation, "link": link}
    send_letter("letters/invitation.txt", context, to=[email], language=firm.language, secret=True)
    return invitation, link


def _close(invitation: Invitation, action: str, *, by: User | None) -> None:
    if not pending().filter(pk=invitation.pk).update(closed_at=clock.now()):
        raise _spent()
    audit.record(action, invitation, by=by)


def _release_unconfirmed(email: str) -> None:
    """Anyone can sign up with any address, which must not keep its real owner out."""
    if (user := User.objects.filter(email=email).first()) and not has_account(email):
        EmailAddress.objects.filter(user=user).delete()
        user.email, user.is_active = f"unconfirmed-{user.pk}@released.invalid", False
        user.save()
        audit.record("user.address-released", user, by=None, email=email)


def _spent() -> Conflict:
    return Conflict(_("This invitation has been used or withdrawn, or has expired."))
