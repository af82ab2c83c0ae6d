"""Trades in which buyer and seller are one: a member's own account, or one client through any members."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _

from surveillance.detectors.episodes import Episodes
from surveillance.detectors.finding import Finding
from surveillance.detectors.tape import Account, Match, Tape
from surveillance.detectors.threshold import threshold

KEY = "wash-trade"


@dataclass(frozen=True)
class Thresholds:
    least_value: int = field(
        default=1000, metadata=threshold(_("Least value of the trades, in EUR"), least=0)
    )


class WashTrades:
    def __init__(self, tape: Tape, limits: Thresholds) -> None:
        self._tape, self._limits, self._episodes = tape, limits, Episodes()
        tape.on_any_trade.append(self._traded)

    def _traded(self, match: Match) -> None:
        buy, sell = match.sides.values()
        if self._are_one(buy.account, sell.account):
            episode = self._episodes.at(match.time, match.security, *sorted({buy.account, sell.account}))
            episode.add(match.time, match.sequence, buy.id)
            episode.add(match.time, match.sequence, sell.id)
            value = self._tape.euros(match.security, match.price * match.quantity)
            episode.totals.update(trades=1, quantity=match.quantity, value=value)

    def _are_one(self, buyer: Account, seller: Account) -> bool:
        records = self._tape.records
        if buyer == seller:
            return buyer not in records.pooled
        return buyer in records.owners and records.owners[buyer] == records.owners.get(seller)

    def findings(self) -> Iterator[Finding]:
        found = self._episodes.findings(KEY)
        return (each for each in found if int(each.figures["value"]) >= self._limits.least_value)
