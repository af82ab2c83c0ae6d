"""The rule values about trading rights and access."""

from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from exchange.calendar.periods import Period, Unit
from exchange.markets.values import about


@dataclass(frozen=True, kw_only=True)
class MemberRules:
    notice_period: Period = field(
        default=Period(30, Unit.DAYS), metadata=about(_("A member's period of notice"), "XB III 1.4")
    )
    longest_sanction: Period = field(
        default=Period(1, Unit.YEARS), metadata=about(_("Longest suspension as a sanction"), "XB III 3.7.3")
    )
    least_members: int = field(default=3, metadata=about(_("Fewest active members"), "XB VI 2"))
    message_limit: int = field(
        default=100, metadata=about(_("A member's messages per second, unless agreed"), "BT II 5.16")
    )
