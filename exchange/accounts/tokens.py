from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import ApiToken, User
from exchange.accounts.secrets import digest_of, new_secret
from exchange.audit import log as audit
from exchange.errors import NotAllowed, Refused


@transaction.atomic
def issue_token(*, user: User, name: str) -> str:
    """Returns the token itself, which cannot be shown again."""
    if user.tokens.filter(name=name, revoked_at=None).exists():
        raise Refused(_("You already have a token of this name."), field="name")
    secret = f"pkt_{new_secret()}"
    token = ApiToken.objects.create(user=user, name=name, hint=secret[:10], digest=digest_of(secret))
    audit.record("token.issued", token, by=user, name=name)
    return secret


@transaction.atomic
def revoke_token(token: ApiToken, *, by: User) -> None:
    if token.user != by:
        raise NotAllowed(_("Only its owner can revoke a token."))
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=clock.now()):
        audit.record("token.revoked", token, by=by)


def owner_of(secret: str) -> User | None:
    return User.objects.filter(
        is_active=True, tokens__digest=digest_of(secret), tokens__revoked_at=None
    ).first()
