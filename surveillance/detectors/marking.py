"""One account moves the price in the day's last minutes, or in the closing auction.

In a thin book the last price may be stale and the spread wide. So the move counts only as far as it goes
beyond both the last price and the best order that stood on the other side when those minutes began.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from surveillance.detectors.episodes import Turnover
from surveillance.detectors.finding import Finding
from surveillance.detectors.tape import SIGN, Match, Tape
from surveillance.detectors.threshold import MINUTE, percent, reaches, threshold
from trading.engine import Accepted, Deleted, Modified, Phase, PricesReset, Side, price_text

KEY = "marking-the-close"
AT_A_SET_PRICE = (Phase.BALANCING, Phase.TRADE_AT_CLOSE)


@dataclass(frozen=True)
class Thresholds:
    minutes: int = field(
        default=10, metadata=threshold(_("Minutes watched before the closing call"), least=0, most=120)
    )
    least_move: Decimal = field(
        default=Decimal("1.5"), metadata=threshold(_("Least price move, in per cent"), least=0, most=100)
    )
    least_share: Decimal = field(
        default=Decimal(50), metadata=threshold(_("Least share of the volume, in per cent"), most=100)
    )


class MarkingTheClose:
    def __init__(self, tape: Tape, limits: Thresholds) -> None:
        self._state, self._limits = tape.walk.state, limits
        self._watched = limits.minutes * MINUTE
        self._last: dict[str, int] = {}
        self._before: dict[str, dict[Side, int]] = {}  # the price that each side had to expect
        self._late: dict[str, list[Match]] = defaultdict(list)
        tape.walk.before(Accepted, self._note_prices)
        tape.walk.before(Modified, self._note_prices)
        tape.walk.before(Deleted, self._note_prices)
        tape.walk.before(PricesReset, self._reset)
        tape.on_any_trade.append(self._note_prices)
        tape.on_standing_trade.append(self._traded)

    def _note_prices(self, event: Accepted | Modified | Deleted | Match) -> None:
        name = event.security
        if name not in self._last:
            self._last[name] = self._state.securities[name].marks.reference
        begins = self._state.today.schedule.closing_call - self._watched
        if event.time >= begins and name not in self._before:
            book, last = self._state.securities[name].book, self._last[name]
            ask, bid = book.asks.best_limit or last, book.bids.best_limit or last
            self._before[name] = {Side.BUY: max(last, ask), Side.SELL: min(last, bid)}

    def _reset(self, event: PricesReset) -> None:
        """What staff set is no move."""
        if event.reference_price is not None:
            self._last[event.security] = event.reference_price

    def _traded(self, match: Match) -> None:
        if match.security not in self._before:
            self._last[match.security] = match.price
        elif self._state.securities[match.security].status.phase not in AT_A_SET_PRICE:
            self._late[match.security].append(match)

    def findings(self) -> Iterator[Finding]:
        for security, trades in self._late.items():
            late = Turnover(trades, takers_only=True)
            for side, before in self._before[security].items():
                account = late.largest(side)
                move, quantity = SIGN[side] * (late.last_price - before), SIGN[side] * late.positions[account]
                moved = move > 0 and reaches(move, before, self._limits.least_move)
                if moved and reaches(quantity, late.volume, self._limits.least_share):
                    yield late.episode(account).finding(
                        KEY,
                        security,
                        account,
                        first_price=price_text(before),
                        last_price=price_text(late.last_price),
                        move=percent(move, before),
                        share=percent(quantity, late.volume),
                    )
