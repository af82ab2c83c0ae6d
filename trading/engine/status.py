"""Where a security stands in its day. `codec` needs its annotations, so it is not compiled."""

from dataclasses import dataclass

from trading.engine.terms import HaltKind, Kind, Phase


@dataclass(slots=True)
class Status:
    phase: Phase = Phase.CLOSED
    stage: Phase = Phase.CLOSED  # the phase that an interruption, an extension or balancing belongs to
    until: int | None = None  # the phase's end, where the schedule does not say
    opens_today: bool = False  # has yet to
    frozen: bool = False
    halts: tuple[HaltKind, ...] = ()
    withdrawn: tuple[Kind, ...] = ()
