from dataclasses import dataclass
from datetime import date, time

from django_stubs_ext import StrOrPromise

from exchange import clock


@dataclass(frozen=True, kw_only=True)
class Deadline:
    """Computed from a case's dated facts whenever it is needed, and able to say how."""

    task: StrOrPromise
    day: date
    hour: time | None = None  # none: the whole day counts
    reasoning: str
    clause: str
    of_party: bool = False  # the party's to meet, whoever's turn it is in the procedure

    @property
    def has_passed(self) -> bool:
        return clock.now() > clock.at(self.day, self.hour or time.max)
