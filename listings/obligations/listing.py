"""An issuer's bonds as the security list has them. Government securities and shares bind nobody here."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import date, datetime, time
from itertools import groupby

from exchange import clock
from exchange.accounts.models import Firm
from exchange.calendar.models import current_calendar
from exchange.markets.market import Market
from exchange.markets.parameters import bond_rules_on, changes
from exchange.markets.rules import BondMarketRules
from listings.securities.models import Kind, Security, Version

BONDS = {"market": Market.XBOND, "security_type": Kind.BOND}  # XB II 7.3, 9.8


def start_of(day: date) -> datetime:
    return clock.at(day, time.min)


class Rulebook:
    """The calendar and the rules of any day, read once for any number of deadlines."""

    def __init__(self) -> None:
        self.calendar = current_calendar()
        self._starts = [date.min, *changes(Market.XBOND).values_list("effective_from", flat=True)]
        self._rules = [bond_rules_on(day) for day in self._starts]

    def on(self, day: date) -> BondMarketRules:
        return self._rules[bisect_right(self._starts, day) - 1]


@dataclass(frozen=True)
class Listing:
    security: Security
    versions: list[Version]

    @property
    def decided(self) -> Version:
        """The entry with every change that has been decided."""
        return self.versions[-1]

    @property
    def recorded_on(self) -> date:
        return clock.day_of(min(version.recorded_at for version in self.versions))

    @property
    def since(self) -> date:
        """What fell due before an imported entry was recorded was published elsewhere."""
        return max(self.decided.registration_day, self.recorded_on)

    @property
    def until(self) -> date:
        return min(self.decided.last_trading_day or date.max, self.decided.maturity or date.max)

    def covers(self, day: date) -> bool:
        return self.since <= day <= self.until


def listings_of(issuer: Firm) -> list[Listing]:
    entries = Version.objects.filter(security__in=issuer.securities.filter(**BONDS))
    ordered = entries.select_related("security").prefetch_related("security__fixings")
    by_security = groupby(ordered.order_by("security_id", "effective_from", "pk"), lambda each: each.security)
    return [Listing(security, list(versions)) for security, versions in by_security]
