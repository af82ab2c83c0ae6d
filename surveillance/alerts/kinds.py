"""What an alert can be about. A subject declares its kinds in a module that its `part.py` imports."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from django_stubs_ext import StrOrPromise

Figures = dict[str, Any]  # kept as JSON, so a date or a decimal comes back as text

KINDS: dict[str, "AlertKind"] = {}


@dataclass(frozen=True)
class AlertKind:
    key: str  # alerts store it, so it never changes
    label: StrOrPromise
    describe: Callable[[Figures], StrOrPromise]  # the figures in a sentence, in the reader's language
    thresholds: Mapping[str, StrOrPromise] = field(default_factory=dict)  # labels of such figures, by name

    def __post_init__(self) -> None:
        KINDS[self.key] = self


def kind_choices() -> list[tuple[str, str]]:
    return sorted(((kind.key, str(kind.label)) for kind in KINDS.values()), key=lambda choice: choice[1])
