"""One account takes most of a day's volume in one direction.

On a thin day somebody always does, so the day must be busy enough. A market maker's purchases and sales net
out, and one large order or iceberg is too few.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from surveillance.detectors.episodes import MOST_ORDERS, Turnover
from surveillance.detectors.finding import Finding
from surveillance.detectors.tape import Tape
from surveillance.detectors.threshold import percent, reaches, threshold

KEY = "concentration"


@dataclass(frozen=True)
class Thresholds:
    least_share: Decimal = field(
        default=Decimal(60), metadata=threshold(_("Least share of the volume, in per cent"), most=100)
    )
    least_orders: int = field(
        default=5, metadata=threshold(_("Fewest orders of the account that traded"), most=MOST_ORDERS)
    )
    least_trades: int = field(default=20, metadata=threshold(_("Fewest trades of the day")))
    least_accounts: int = field(default=5, metadata=threshold(_("Fewest accounts that traded"), least=2))


class Concentration:
    def __init__(self, tape: Tape, limits: Thresholds) -> None:
        self._tape, self._limits = tape, limits

    def findings(self) -> Iterator[Finding]:
        limits = self._limits
        for security, trades in self._tape.standing.items():
            day = Turnover(trades)
            if len(trades) < limits.least_trades or len(day.positions) < limits.least_accounts:
                continue
            for account, quantity in day.positions.items():
                if not reaches(abs(quantity), day.volume, limits.least_share):
                    continue
                if len((episode := day.episode(account)).orders) >= limits.least_orders:
                    share = percent(abs(quantity), day.volume)
                    yield episode.finding(
                        KEY, security, account, quantity=quantity, share=share, trades=len(trades)
                    )
