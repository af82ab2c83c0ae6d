from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.firms import AT_ONE_FIRM, holders
from exchange.accounts.models import ApiToken, Firm, User
from exchange.accounts.roles import Role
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
    employers = token.user.firms_as(*AT_ONE_FIRM)
    if token.user != by and not any(by.may_act(Role.FIRM_ADMINISTRATOR, for_firm=firm) for firm in employers):
        raise NotAllowed(_("Only its owner, or a trader's firm, can revoke a token."))
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=clock.now()):
        audit.record("token.revoked", token, by=by)


def trading_tokens(firm: Firm) -> QuerySet[ApiToken]:
    """The live tokens of the firm's traders and drop copies."""
    return ApiToken.objects.filter(user__in=holders(AT_ONE_FIRM, at=firm), revoked_at=None).select_related(
        "user"
    )


def owner_of(secret: str) -> User | None:
    return User.objects.filter(
        is_active=True, tokens__digest=digest_of(secret), tokens__revoked_at=None
    ).first()
