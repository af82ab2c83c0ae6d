"""An account built a position before an issuer's disclosure, on the side that the news then favoured.

Only a trade shows which side that is, so the news waits for the first day with one. A missed payment does not
wait: it is bad news, and the bond may never trade again.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from surveillance.detectors.episodes import Turnover
from surveillance.detectors.finding import Finding
from surveillance.detectors.tape import News, Tape
from surveillance.detectors.threshold import percent, reaches, threshold

KEY = "ahead-of-disclosure"


@dataclass(frozen=True)
class Thresholds:
    days_back: int = field(default=5, metadata=threshold(_("Trading days looked back on"), most=30))
    days_waited: int = field(
        default=20, metadata=threshold(_("Trading days waited for a trade after it"), least=0, most=60)
    )
    least_move: Decimal = field(
        default=Decimal(2), metadata=threshold(_("Least price move, in per cent"), least=0, most=100)
    )
    least_share: Decimal = field(
        default=Decimal(20), metadata=threshold(_("Least share of the volume, in per cent"), most=100)
    )
    least_value: int = field(
        default=10_000, metadata=threshold(_("Least value of the position, in EUR"), least=0)
    )


class AheadOfDisclosure:
    def __init__(self, tape: Tape, limits: Thresholds) -> None:
        self._tape, self._limits = tape, limits

    def findings(self) -> Iterator[Finding]:
        """News in two parts gives one finding, for the first."""
        found: dict[str, Finding] = {}
        for news in self._tape.records.news:
            for finding in self._positions_before(news):
                found.setdefault(finding.key, replace(finding, link=news.link))
        return iter(found.values())

    def _positions_before(self, news: News) -> Iterator[Finding]:
        today, limits = self._tape.standing.get(news.security, []), self._limits
        trades = [*news.earlier, *(match for match in today if match.time < news.time)]
        if not trades:
            return
        before = Turnover(trades)
        price = before.last_price
        move = today[-1].price - price if today and today[-1].time >= news.time else None
        for account, quantity in before.positions.items():
            size = abs(quantity)
            value = self._tape.euros(news.security, size * price)
            if value < limits.least_value or not reaches(size, before.volume, limits.least_share):
                continue
            figures: dict[str, int | str] = {"quantity": quantity, "value": value}
            figures.update(share=percent(size, before.volume), disclosure=news.disclosure)
            if move is None:
                is_favoured = news.is_bad and quantity < 0
            else:
                gain = move if quantity > 0 else -move
                is_favoured, figures["move"] = reaches(gain, price, limits.least_move), percent(gain, price)
            if is_favoured:
                episode = replace(before.episode(account), figures=figures)
                yield episode.finding(KEY, news.security, account)
