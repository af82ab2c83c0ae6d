"""The rule values about sanctions on members and traders."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class SanctionRules:
    pass
