"""A member's own limits on each trader's orders (XB III 5.1.5), and staff's on its messages (BT II 5.16)."""

from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from exchange.accounts.models import Firm, Grant, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.errors import Refused
from trading.members.models import Membership, TraderLimit, administered_by, member_of


def limits_kept_by(user: User) -> list[TraderLimit]:
    """One for each trader of the firms that this person administers, whether or not it was ever set."""
    firms = administered_by(user)
    stored = {(each.firm_id, each.trader_id): each for each in TraderLimit.objects.filter(firm__in=firms)}
    grants = Grant.objects.filter(firm__in=firms, role=Role.TRADER).select_related("user", "firm")
    return [
        stored.get((grant.firm_id, grant.user_id)) or TraderLimit(firm=grant.firm, trader=grant.user)
        for grant in grants.order_by("user__name")
    ]


@transaction.atomic
def limit_trader(
    *, by: User, trader: User, maximum_value: Decimal | None, maximum_quantity: int | None
) -> TraderLimit:
    """It binds the trader's next order on every market. The market's own limits apply besides."""
    if (firm := member_of(trader)) is None:
        raise Refused(_("This person is not a trader."))
    by.require(Role.FIRM_ADMINISTRATOR, for_firm=firm)
    values = {"maximum_value": maximum_value, "maximum_quantity": maximum_quantity}
    limit, _created = TraderLimit.objects.update_or_create(firm=firm, trader=trader, defaults=values)
    audit.record("trader.limited", trader, by=by, firm=firm.pk, **values)
    return limit


@transaction.atomic
def limit_messages(member: Firm, *, by: User, market: str, limit: int | None, reason: str) -> None:
    by.require(Role.MARKET_SUPERVISOR)
    if not Membership.objects.current().filter(firm=member, market=market).update(message_limit=limit):
        raise Refused(
            _("This firm has no trading right on this market."), clause="XB III 1.1", field="market"
        )
    audit.record("member.messages-limited", member, by=by, market=market, limit=limit, reason=reason)
