"""An account built a position before an issuer's disclosure, on the side that the news then favoured.

If nothing has traded since the disclosure, its effect is unknown, and a position on either side counts.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from surveillance.detectors.episodes import Turnover
from surveillance.detectors.finding import Finding
from surveillance.detectors.tape import SIGN, Match, News, Tape
from surveillance.detectors.threshold import percent, reaches, threshold

KEY = "ahead-of-disclosure"


@dataclass(frozen=True)
class Thresholds:
    days_back: int = field(default=5, metadata=threshold(_("Trading days looked back on"), most=30))
    least_move: Decimal = field(
        default=Decimal(2), metadata=threshold(_("Least price move, in per cent"), least=0, most=100)
    )
    least_share: Decimal = field(
        default=Decimal(20), metadata=threshold(_("Least share of the volume, in per cent"), most=100)
    )
    least_value: int = field(
        default=10_000, metadata=threshold(_("Least value of the position, in EUR"), least=0)
    )


@dataclass
class Story:
    news: News
    before: Turnover
    price_after: int | None = None


class AheadOfDisclosure:
    def __init__(self, tape: Tape, limits: Thresholds) -> None:
        self._tape, self._limits = tape, limits
        self._stories: dict[str, list[Story]] = defaultdict(list)
        for news in tape.records.news:
            self._stories[news.security].append(story := Story(news, Turnover()))
            for match in news.earlier:
                story.before.add(match)
        tape.on_standing_trade.append(self._traded)

    def _traded(self, match: Match) -> None:
        for story in self._stories.get(match.security, ()):
            if match.time < story.news.time:
                story.before.add(match)
            else:
                story.price_after = match.price

    def findings(self) -> Iterator[Finding]:
        """News in two parts on one day gives one finding, for the first."""
        found: dict[str, Finding] = {}
        for stories in self._stories.values():
            for story in stories:
                for finding in self._positions_before(story):
                    found.setdefault(finding.key, finding)
        return iter(found.values())

    def _positions_before(self, story: Story) -> Iterator[Finding]:
        before, security, limits = story.before, story.news.security, self._limits
        for account, position in before.positions.items():
            quantity = abs(position.quantity)
            value = self._tape.euros(security, quantity * before.last_price)
            if value < limits.least_value or not reaches(quantity, before.volume, limits.least_share):
                continue
            figures: dict[str, int | str] = {"quantity": position.quantity, "value": value}
            figures.update(share=percent(quantity, before.volume), disclosure=story.news.disclosure)
            if story.price_after is not None:
                gain = SIGN[position.side] * (story.price_after - before.last_price)
                if not reaches(gain, before.last_price, limits.least_move):
                    continue
                figures["move"] = percent(gain, before.last_price)
            position.episode.figures = figures
            yield position.episode.finding(KEY, security, account)
