"""The rule values about paying a member's fine."""

from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from exchange.calendar.periods import Period, Unit
from exchange.markets.values import about


@dataclass(frozen=True, kw_only=True)
class FineRules:
    member_fine_payment_period: Period = field(
        default=Period(8, Unit.DAYS), metadata=about(_("Member's time to pay a fine"), "XB III 3.6.3")
    )
