"""The rule values about cancelling, amending and negotiating trades."""

from dataclasses import dataclass, field
from datetime import time

from django.utils.translation import gettext_lazy as _

from exchange.markets.values import about


@dataclass(frozen=True, kw_only=True)
class CancellationRules:
    cancellation_decision: time = field(
        default=time(18), metadata=about(_("Cut-off for deciding on a cancellation"), "XB III 5.6.6")
    )


@dataclass(frozen=True, kw_only=True)
class DealRules:
    """XBond has none of these (XB III 14, 17.1)."""

    amendment_cut_off: time = field(
        default=time(17, 20), metadata=about(_("Cut-off for amending a trade"), "XT 14.1")
    )
