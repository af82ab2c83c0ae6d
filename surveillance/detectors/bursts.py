"""A member floods one book with orders, changes and cancellations. A quote is one message."""

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from surveillance.detectors.episodes import Episodes
from surveillance.detectors.finding import Finding
from surveillance.detectors.tape import Account, Tape
from surveillance.detectors.threshold import SECOND, threshold
from trading.engine import Accepted, Deleted, Modified, Reason

KEY = "burst"


@dataclass(frozen=True)
class Thresholds:
    seconds: int = field(default=10, metadata=threshold(_("Within, in seconds"), most=600))
    least_messages: int = field(
        default=200, metadata=threshold(_("Fewest messages"), least=2, most=1_000_000)
    )


class Bursts:
    def __init__(self, tape: Tape, limits: Thresholds) -> None:
        self._walk, self._limits, self._episodes = tape.walk, limits, Episodes()
        self._recent: dict[tuple[str, str], deque[tuple[int, int, str]]] = defaultdict(deque)
        self._walk.before(Accepted, lambda event: self._count(event, event.member))
        self._walk.before(Modified, self._changed)
        self._walk.before(Deleted, self._changed)

    def _changed(self, event: Modified | Deleted) -> None:
        if isinstance(event, Modified) or event.reason is Reason.CANCELLED:
            self._count(event, self._walk.order(event.security, event.id).member)

    def _count(self, event: Accepted | Modified | Deleted, member: str) -> None:
        recent, sequence = self._recent[event.security, member], self._walk.sequence
        if recent and recent[-1][1] == sequence:
            return
        recent.append((event.time, sequence, event.id))
        while event.time - recent[0][0] >= self._limits.seconds * SECOND:
            recent.popleft()
        if len(recent) >= self._limits.least_messages:
            episode = self._episodes.at(event.time, event.security, Account(member))
            for message in [recent[-1]] if episode.orders else recent:
                episode.add(*message)
            episode.totals["messages"] = max(episode.totals["messages"], len(recent))

    def findings(self) -> Iterator[Finding]:
        return self._episodes.findings(KEY)
