"""The rule values about order-to-trade ratios."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class RatioRules:
    pass
