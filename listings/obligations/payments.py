"""What a bond's own terms bring: floating rates (XB II 9.2) and notices of payment (9.3, 9.7)."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta

from django.utils.translation import gettext as _

from exchange.accounts.models import Firm
from exchange.calendar.periods import ONE_DAY
from exchange.web.formats import format_day, format_number
from listings.bonds import Bond, CashFlow, CouponType, schedule
from listings.disclosures.models import Category
from listings.obligations.listing import Listing, Rulebook, start_of
from listings.obligations.obligation import Obligation
from listings.securities.models import Security


def of_bond(issuer: Firm, listing: Listing, book: Rulebook) -> Iterator[Obligation]:
    """Each by the terms in force on its last day, so that an amendment never rewrites the past."""
    for version in listing.versions:
        if (bond := version.bond()) is None or bond.faults():
            continue
        for owed in _of_terms(issuer, listing.security, bond, book):
            if (
                not max(version.effective_from, listing.since)
                <= owed.day
                < (version.superseded_on or date.max)
            ):
                continue
            # Trading stops some days before maturity, and that does not excuse the notice of redemption.
            redeems = owed.category == Category.PAYMENT and owed.concerns == bond.maturity
            if redeems and owed.opens_at and owed.opens_at <= start_of(listing.until):
                yield replace(owed, ends_on=bond.maturity)
            elif owed.day <= listing.until:
                yield replace(owed, ends_on=listing.until)


def _of_terms(issuer: Firm, security: Security, bond: Bond, book: Rulebook) -> Iterator[Obligation]:
    previous = None
    for flow in schedule(bond):
        if bond.coupon_type == CouponType.FLOATING and flow.rate is None:
            yield _fixing(issuer, security, flow.start, previous, book)
        yield _payment(issuer, security, flow, book) if flow.repaid else _coupon(issuer, security, flow)
        previous = flow.start


def _fixing(
    issuer: Firm, security: Security, start: date, previous: date | None, book: Rulebook
) -> Obligation:
    names = {"ticker": security, "day": format_day(start)}
    reasoning = _(
        "On the day it is fixed, and at the latest on the trading day before its period starts on %(day)s."
    )
    return Obligation(
        issuer=issuer,
        security=security,
        category=Category.RATE_FIXING,
        task=_("Interest rate of %(ticker)s from %(day)s") % names,
        concerns=start,
        opens_at=start_of(previous) if previous else None,
        day=book.calendar.add_trading_days(start, -1),
        hour=book.on(start).rate_fixing_cut_off,
        reasoning=reasoning % names,
        clause="XB II 9.2",
    )


def _payment(issuer: Firm, security: Security, flow: CashFlow, book: Rulebook) -> Obligation:
    window = book.on(flow.end).payment_notice_window
    opens = flow.end - timedelta(days=window)
    names = {
        "ticker": security,
        "isin": security.isin,
        "day": format_day(flow.end),
        "days": window,
        "opens": format_day(opens),
        "repaid": f"{format_number(flow.repaid)} {security.currency}",
        "left": f"{format_number(flow.outstanding)} {security.currency}",
    }
    if flow.outstanding:
        task = _("Amortisation of %(ticker)s on %(day)s")
        wording = _(
            "On %(day)s the issuer repays %(repaid)s on each piece of %(isin)s, which leaves %(left)s."
        )
    elif flow.rate == 0:
        task = _("Redemption of %(ticker)s on %(day)s")
        wording = _("On %(day)s the issuer redeems each piece of %(isin)s at %(repaid)s.")
    else:
        task = _("Redemption and last coupon of %(ticker)s on %(day)s")
        wording = _(
            "On %(day)s the issuer redeems each piece of %(isin)s at %(repaid)s, and pays the last coupon."
        )
    return Obligation(
        issuer=issuer,
        security=security,
        category=Category.PAYMENT,
        task=task % names,
        wording=wording % names,
        concerns=flow.end,
        opens_at=start_of(opens),
        day=flow.end - ONE_DAY,
        reasoning=_("In the %(days)d days before it falls due on %(day)s, so not before %(opens)s.") % names,
        clause="XB II 9.3, 9.7",
    )


def _coupon(issuer: Firm, security: Security, flow: CashFlow) -> Obligation:
    return Obligation(
        issuer=issuer,
        security=security,
        category=None,
        task=_("Coupon of %(ticker)s") % {"ticker": security},
        concerns=flow.end,
        day=flow.end,
        reasoning=_("Of the coupons, only the last one has to be announced."),
        clause="XB II 9.3",
    )
