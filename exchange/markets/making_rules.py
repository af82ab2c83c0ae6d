"""The rule values about market making, which only XBond has."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class MakingRules:
    pass
