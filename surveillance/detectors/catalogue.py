"""Every detector, with the words for what it finds. Needs no database."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any, Protocol

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrPromise

from exchange.web.formats import format_number
from surveillance.detectors import ahead, bursts, concentration, marking, ramping, spoofing, unusual, wash
from surveillance.detectors.finding import Finding
from surveillance.detectors.tape import Records, Tape
from surveillance.flow.walk import Walk

Limits = Mapping[str, Any]  # each detector's thresholds, by its key


class Listener(Protocol):
    def findings(self) -> Iterator[Finding]:
        """Once, after the pass."""


@dataclass(frozen=True)
class Detector:
    key: str
    label: StrPromise
    listener: Callable[[Tape, Any], Listener]
    defaults: Any
    sentence: StrPromise
    # Sentences that follow if a finding has that figure.
    more: tuple[tuple[str, StrPromise], ...] = ()

    def describe(self, figures: Mapping[str, Any]) -> str:
        shown = {name: value if name == "client" else format_number(value) for name, value in figures.items()}
        more = [*self.more, ("client", _("The client's short code is %(client)s."))]
        sentences = [self.sentence, *(sentence for name, sentence in more if name in figures)]
        return " ".join(str(sentence) % shown for sentence in sentences)


_ALL = (
    Detector(
        wash.KEY,
        _("Wash trades"),
        wash.WashTrades,
        wash.Thresholds(),
        _("Buyer and seller were the same. Trades: %(trades)s, for %(quantity)s pieces and EUR %(value)s."),
    ),
    Detector(
        spoofing.KEY,
        _("Spoofing and layering"),
        spoofing.Spoofing,
        spoofing.Thresholds(),
        _(
            "The account traded %(traded)s pieces, and within %(withdrawn_within)s seconds withdrew "
            "%(withdrawn)s that it had just shown on the other side. Rounds: %(rounds)s. In the last, that "
            "was %(share)s%% of the side's best levels. Prices used: %(levels)s."
        ),
    ),
    Detector(
        marking.KEY,
        _("Marking the close"),
        marking.MarkingTheClose,
        marking.Thresholds(),
        _(
            "At the end of the day the price moved %(move)s%%, from %(first_price)s to %(last_price)s, "
            "and the account drove %(share)s%% of that time's volume."
        ),
    ),
    Detector(
        ramping.KEY,
        _("Ramping"),
        ramping.Ramping,
        ramping.Thresholds(),
        _(
            "In %(steps)s steps the account moved the price %(move)s%%, from %(first_price)s to "
            "%(last_price)s, with %(share)s%% of that time's volume."
        ),
    ),
    Detector(
        bursts.KEY,
        _("Burst of orders"),
        bursts.Bursts,
        bursts.Thresholds(),
        _("The member sent up to %(messages)s orders, changes and cancellations in %(seconds)s seconds."),
    ),
    Detector(
        unusual.PRICE_KEY,
        _("Unusual price"),
        unusual.UnusualPrice,
        unusual.PriceThresholds(),
        _(
            "The price moved %(move)s%%, from %(first_price)s to %(last_price)s. The usual move on the last "
            "%(days)s days with a trade was %(usual)s%%."
        ),
    ),
    Detector(
        unusual.VOLUME_KEY,
        _("Unusual volume"),
        unusual.UnusualVolume,
        unusual.VolumeThresholds(),
        _(
            "%(quantity)s pieces traded, %(multiple)s times the usual %(usual)s of the last %(days)s days "
            "with a trade."
        ),
    ),
    Detector(
        ahead.KEY,
        _("Trading ahead of a disclosure"),
        ahead.AheadOfDisclosure,
        ahead.Thresholds(),
        _(
            "Before the issuer's disclosure the account changed its position by %(quantity)s pieces, worth "
            "EUR %(value)s and %(share)s%% of the volume."
        ),
        more=(("move", _("The price then moved %(move)s%% in its favour.")),),
    ),
    Detector(
        concentration.KEY,
        _("Concentration"),
        concentration.Concentration,
        concentration.Thresholds(),
        _(
            "The account changed its position by %(quantity)s pieces, %(share)s%% of the volume of the "
            "day's %(trades)s trades."
        ),
    ),
)
DETECTORS = {detector.key: detector for detector in _ALL}
DEFAULTS: Limits = {detector.key: detector.defaults for detector in _ALL}


def listen(walk: Walk, records: Records, limits: Limits = DEFAULTS) -> Callable[[], list[Finding]]:
    """Sets every detector on the walk. What it returns gives their findings after the pass."""
    tape = Tape(walk, records)
    listeners = [detector.listener(tape, limits[detector.key]) for detector in _ALL]
    return lambda: [
        replace(finding, figures=plain(limits[finding.detector]) | finding.figures)
        for listener in listeners
        for finding in listener.findings()
    ]


def plain(thresholds: Any) -> dict[str, int | str]:
    """Fit for JSON."""
    return {name: each if isinstance(each, int) else f"{each:f}" for name, each in asdict(thresholds).items()}
