"""The conditions for trading, each with its deadline (XB II 3.4, 3.6, 5.9, 5.15, 5.16)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time

from django.utils.translation import gettext as _

from exchange import clock
from exchange.calendar.models import current_calendar
from exchange.calendar.periods import ONE_DAY
from exchange.cases.deadlines import Deadline
from exchange.web.formats import format_day
from listings.disclosures.categories import Category
from listings.disclosures.services import first_published
from listings.documents.queries import publication_time, unpublished_supplements
from listings.registration.models import Days, Filing, Purpose, Requirement
from listings.requests.common_rows import EXEMPT, Basis
from listings.securities.choices import Kind


@dataclass(frozen=True)
class Condition:
    key: Requirement
    deadline: Deadline
    met_at: datetime | None
    waived: bool

    @property
    def is_met(self) -> bool:
        limit = clock.at(self.deadline.day, self.deadline.hour or time.max)
        return self.waived or (self.met_at is not None and self.met_at <= limit)

    @property
    def is_missed(self) -> bool:
        return not self.is_met and self.deadline.has_passed


def conditions_of(filing: Filing, days: Days | None = None) -> list[Condition]:
    """For the days that were signed, or for others. It also serves a request that is not filed yet."""
    if (days := days or filing.days) is None:
        return []
    return [
        Condition(key, _deadline(filing, key, days), met_at, waived=key in filing.waivers)
        for key, met_at in fulfilments(filing)
    ]


def fulfilments(filing: Filing) -> Iterator[tuple[Requirement, datetime | None]]:
    """Each condition that applies, and when it was met."""
    if filing.purpose == Purpose.AMENDMENT:
        return
    if filing.basis not in EXEMPT:
        yield Requirement.PUBLICATION, published_at(filing)
    yield Requirement.KELER, filing.keler_at
    if filing.security_type == Kind.BOND:
        yield Requirement.SERIES_DATA, filing.opened_at  # no form can be filed without them
    if filing.security_type == Kind.BOND and filing.purpose == Purpose.SERIES:
        yield Requirement.LANGUAGE, first_published(filing.issuer, Category.REPORTING_LANGUAGE)
        yield Requirement.INVESTOR_CONTACT, first_published(filing.issuer, Category.INVESTOR_CONTACT)


def published_at(filing: Filing) -> datetime | None:
    if filing.basis == Basis.PROSPECTUS:
        return filing.prospectus_published_at
    document = filing.document
    if document is None or (not filing.cleared_at and unpublished_supplements(document).exists()):
        return None
    return publication_time(document, isin=filing.isin)


def earliest_first_trading_day(filing: Filing, *, decided_on: date | None = None) -> date:
    """The first for which every condition is met or still can be, with registration on the same day."""
    calendar = current_calendar()
    day = calendar.trading_day_from(max(decided_on or clock.today(), filing.issue_date or date.min))

    def is_out_of_reach(condition: Condition) -> bool:
        if decided_on and not condition.is_met:  # it may have to wait for the decision
            return condition.deadline.day <= decided_on
        return condition.is_missed

    while any(is_out_of_reach(condition) for condition in conditions_of(filing, Days(day, day))):
        day = calendar.add_trading_days(day, 1)
    return day


def _deadline(filing: Filing, key: Requirement, days: Days) -> Deadline:
    rules, first = filing.rules, days.first_trading_day

    def ahead(count: int, clause: str, hour: time | None = None) -> Deadline:
        reasoning = _("%(count)d trading days before the first trading day, %(day)s")
        return Deadline(
            task=key.label,
            day=current_calendar().add_trading_days(first, -count),
            hour=hour,
            reasoning=reasoning % {"count": count, "day": format_day(first)},
            clause=clause,
        )

    if key == Requirement.PUBLICATION:
        return ahead(rules.publication_lead, "XB II 5.9", rules.publication_cut_off)
    clause = {Requirement.LANGUAGE: "XB II 5.15", Requirement.INVESTOR_CONTACT: "XB II 5.16"}.get(key)
    if clause is None and first > days.registration_day:
        return ahead(rules.proof_lead, "XB II 3.6")
    reasoning = _("Before the first trading day, %(day)s") % {"day": format_day(first)}
    return Deadline(task=key.label, day=first - ONE_DAY, reasoning=reasoning, clause=clause or "XB II 3.4")
