"""The rule values about sanctions on members and traders."""

from dataclasses import dataclass, field
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from exchange.calendar.periods import Period, Unit
from exchange.markets.values import about


@dataclass(frozen=True, kw_only=True)
class SanctionRules:
    member_comment_period: Period = field(
        default=Period(5, Unit.TRADING_DAYS),
        metadata=about(_("A member's or trader's time to comment on a breach"), "XB III 3.2"),
    )
    minimum_member_fine: Decimal = field(
        default=Decimal(100_000), metadata=about(_("Least fine on a member, in HUF"), "XB III 3.6.2")
    )
    maximum_member_fine: Decimal = field(
        default=Decimal(2_000_000), metadata=about(_("Largest fine on a member, in HUF"), "XB III 3.6.2")
    )
    shortest_ban: int = field(default=6, metadata=about(_("Shortest ban, in months"), "XB III 3.9.3"))
    longest_ban: int = field(default=12, metadata=about(_("Longest ban, in months"), "XB III 3.9.3"))
