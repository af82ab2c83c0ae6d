"""The share of small and medium-sized enterprises among XBond's issuers (XB VI 5.2, 5.4)."""

from dataclasses import dataclass
from datetime import date
from decimal import ROUND_DOWN, Decimal
from fractions import Fraction
from itertools import groupby, takewhile

from dateutil.relativedelta import relativedelta
from django.db import transaction

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.markets.market import Market
from exchange.markets.parameters import bond_rules_on
from listings.securities.models import Security
from listings.standing.models import SmeStatus


@dataclass(frozen=True)
class MonthEnd:
    day: date
    issuers: int
    smes: int

    @property
    def share(self) -> Decimal:
        return _per_cent(Fraction(self.smes, self.issuers))


@dataclass(frozen=True)
class Year:
    """Only months that have ended, and on whose last day the market had an issuer."""

    year: int
    months: list[MonthEnd]

    @property
    def mean(self) -> Decimal:
        shares = (Fraction(month.smes, month.issuers) for month in self.months)
        return _per_cent(sum(shares, Fraction()) / len(self.months))

    @property
    def is_over(self) -> bool:
        return self.year < clock.today().year

    @property
    def is_below(self) -> bool:
        return self.mean < bond_rules_on(self.months[-1].day).least_sme_share


@transaction.atomic
def mark_sme(*, by: User, issuer: Firm, since: date, is_sme: bool) -> SmeStatus:
    by.require(Role.LISTING_OFFICER)
    status, _created = SmeStatus.objects.update_or_create(
        issuer=issuer, since=since, defaults={"is_sme": is_sme}
    )
    audit.record("issuer.sme-status", issuer, by=by, since=since, is_sme=is_sme)
    return status


def sme_years() -> list[Year]:
    """Newest first. An issuer that nobody has marked is no SME."""
    bonds = Security.objects.filter(market=Market.XBOND).exclude(issuer=None)
    spans = list(bonds.values_list("issuer", "registration_day", "last_trading_day"))
    statuses = list(SmeStatus.objects.all())
    today, months = clock.today(), []
    day = min((start for _issuer, start, _end in spans), default=today) + relativedelta(day=31)
    while day < today:
        if issuers := {issuer for issuer, start, end in spans if start <= day <= (end or day)}:
            is_sme = {status.issuer_id: status.is_sme for status in statuses if status.since <= day}
            months.append(MonthEnd(day, len(issuers), sum(is_sme.get(issuer, False) for issuer in issuers)))
        day += relativedelta(months=1, day=31)
    return [Year(year, list(ends)) for year, ends in groupby(months, lambda month: month.day.year)][::-1]


def sme_warning(years: list[Year]) -> dict[str, object]:
    """How many finished years running, up to the last, were below the least share, and what that means."""
    rules, last = bond_rules_on(clock.today()), clock.today().year - 1
    below = {year.year for year in years if year.is_below}
    running = len(list(takewhile(below.__contains__, range(last, 0, -1))))
    return {
        "years_below": running,
        "status_ends": running >= rules.sme_years,
        "least_share": rules.least_sme_share,
        "most_years": rules.sme_years,
    }


def _per_cent(share: Fraction) -> Decimal:
    """Rounded down, so that a share just below the limit never shows as the limit."""
    return (Decimal(share.numerator * 100) / share.denominator).quantize(Decimal("0.01"), ROUND_DOWN)
