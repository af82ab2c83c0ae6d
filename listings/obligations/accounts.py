"""What an issuer of bonds owes as a firm: its introduction (XB II 5.15, 5.16) and its accounts (7.1)."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from dateutil.relativedelta import relativedelta
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm
from exchange.calendar.periods import ONE_DAY
from exchange.web.formats import format_day
from listings.disclosures.models import Category
from listings.obligations.listing import Listing, Rulebook, start_of
from listings.obligations.models import FinancialYear, Law
from listings.obligations.obligation import Obligation


def financial_year_of(issuer: Firm) -> FinancialYear:
    """Until the issuer says otherwise, the calendar year under Hungarian law."""
    stated = FinancialYear.objects.filter(issuer=issuer).first()
    return stated or FinancialYear(issuer=issuer, year_end=date(clock.today().year - 1, 12, 31))


def months_after(day: date, months: int) -> date:
    """A month's last day leads to a month's last day."""
    ends_month = day == day + relativedelta(day=31)
    return day + relativedelta(months=months, day=31 if ends_month else None)


def introduction(issuer: Firm, listings: list[Listing]) -> Iterator[Obligation]:
    first = min(listings, key=lambda listing: listing.decided.first_trading_day)
    day = first.decided.first_trading_day - ONE_DAY
    if not first.recorded_on <= day <= first.until:
        return
    reasoning = _("Before the first trading day of %(ticker)s, %(day)s.") % {
        "ticker": first.security,
        "day": format_day(first.decided.first_trading_day),
    }
    for category, clause in [
        (Category.REPORTING_LANGUAGE, "XB II 5.15"),
        (Category.INVESTOR_CONTACT, "XB II 5.16"),
    ]:
        yield Obligation(
            issuer=issuer,
            category=category,
            task=str(category.label),
            day=day,
            ends_on=max(listing.until for listing in listings),
            reasoning=reasoning,
            clause=clause,
        )


def accounts(issuer: Firm, listings: list[Listing], book: Rulebook) -> Iterator[Obligation]:
    year = financial_year_of(issuer)
    categories = [Category.ANNUAL_ACCOUNTS, *([Category.CONSOLIDATED_ACCOUNTS] if year.consolidates else [])]
    first = min(listing.since for listing in listings).year - 1
    ends_on = max(listing.until for listing in listings)
    for number in range(first, clock.today().year + 2):
        for category in categories:
            owed = replace(_accounts(year, number - year.year_end.year, category, book), ends_on=ends_on)
            if not any(listing.covers(owed.day) for listing in listings):
                continue
            if year.law == Law.NONE:
                yield _statement_instead_of(owed)
                return
            yield owed


def _accounts(year: FinancialYear, years_on: int, category: Category, book: Rulebook) -> Obligation:
    end = months_after(year.year_end, 12 * years_on)
    rules = book.on(end)
    if year.law == Law.HUNGARIAN:
        single = category == Category.ANNUAL_ACCOUNTS
        months = rules.annual_accounts_months if single else rules.consolidated_accounts_months
        day = end + relativedelta(months=months, day=31)
        reasoning = _(
            "The last day of month %(months)d after the year end on %(end)s, by the Accounting Act."
        )
    else:
        months = rules.consolidated_accounts_months
        day = months_after(end, months)
        if year.foreign_due:
            day = min(day, months_after(year.foreign_due, 12 * years_on))
        reasoning = _("The date of your own law, at most %(months)d months after the year end on %(end)s.")
    reasoning %= {"months": months, "end": format_day(end)}
    if (working := book.calendar.working_day_from(day)) != day:
        moved = _("%(day)s is a day off, so the next working day counts (XB I 7.10).")
        reasoning = f"{reasoning} {moved % {'day': format_day(day)}}"
    return Obligation(
        issuer=year.issuer,
        category=category,
        task=_("%(accounts)s for the year to %(end)s") % {"accounts": category.label, "end": format_day(end)},
        concerns=end,
        opens_at=start_of(end + ONE_DAY),
        day=working,
        reasoning=reasoning,
        clause="XB II 7.1",
    )


def _statement_instead_of(first: Obligation) -> Obligation:
    return replace(
        first,
        category=Category.NO_ACCOUNTS,
        task=str(Category.NO_ACCOUNTS.label),
        concerns=None,
        opens_at=None,
        reasoning=_("Once, by the day on which your first accounts would otherwise be due."),
        wording=_("The law that applies to the issuer does not require it to publish annual accounts."),
    )
