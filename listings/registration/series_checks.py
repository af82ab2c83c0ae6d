"""The conditions that a new series has to meet."""

from collections.abc import Iterator
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal

from django.utils.translation import gettext as _

from exchange import clock
from exchange.errors import Refused
from exchange.rates.lookup import MissingRate
from exchange.web.formats import format_day, format_number
from listings.registration.face_value import in_euros
from listings.registration.findings import Finding, waivable, warning
from listings.registration.models import Filing, Requirement, State
from listings.requests.common_rows import Basis
from listings.requests.general import RATINGS
from listings.requests.layout import NO, YES
from listings.requests.reading import Reading
from listings.securities.choices import PriceMethod
from listings.securities.faults import faults_of
from listings.securities.models import BOND_TICK
from listings.securities.services import check_not_listed

PRICE = "XB I 9"


def series_findings(filing: Filing, reading: Reading) -> Iterator[Finding]:
    for check in (_terms, _identity, _face_value, _extract, _price, _declarations):
        yield from check(filing, reading)


def _terms(filing: Filing, reading: Reading) -> Iterator[Finding]:
    for name, fault in faults_of(filing.terms):
        if name in reading.values:  # an empty or invalid row has its own finding
            yield Finding(name, fault, "XB II 2.2")
    if filing.maturity and filing.maturity <= clock.today():
        yield Finding("maturity", _("Maturity must be in the future."), "XB II 2.2")
    decided = reading.values.get("decision_date")
    if decided and decided > min(clock.today(), filing.issue_date or decided):
        message = _("The decision cannot be in the future, or later than the issue.")
        yield Finding("decision_date", message, "XB II 3.2 A")


def _identity(filing: Filing, reading: Reading) -> Iterator[Finding]:
    try:
        check_not_listed(isin=filing.isin, ticker=filing.ticker)
    except Refused as refusal:
        yield Finding(refusal.field or "isin", str(refusal.reason), refusal.clause)
        return
    # Only this issuer's own: another's request is confidential, and must not show even as a refusal.
    own = Filing.objects.filter(party=filing.party, isin=filing.isin).exclude(form=filing.form)
    if twin := own.exclude(state__in=[State.REFUSED, State.WITHDRAWN]).first():
        yield Finding(
            "isin", _("You have already filed for this ISIN, in case %s.") % twin.reference, "XB II 3.1"
        )


def _face_value(filing: Filing, reading: Reading) -> Iterator[Finding]:
    clause = "XB II 3.2 A"
    try:
        euros = in_euros(filing, reading)
    except MissingRate as missing:  # the operator's to put right, so it bars the approval and not the filing
        yield warning("face_value", str(missing.reason), clause)
        return
    if euros is None:
        return
    if euros < filing.rules.minimum_face_value:
        message = _(
            "One piece is worth EUR %(euros)s at the rate of %(day)s. The least is EUR %(least)s."
        ) % {
            "euros": format_number(euros.quantize(Decimal("0.01"), ROUND_DOWN), 2),
            "day": format_day(reading.values["decision_date"]),
            "least": format_number(filing.rules.minimum_face_value),
        }
        yield waivable("face_value", message, clause, Requirement.FACE_VALUE)
    if (declared := reading.values.get("large_denomination")) and (declared == NO) != (
        euros < filing.rules.minimum_face_value
    ):
        yield Finding(
            "large_denomination", _("This answer contradicts the face value that you gave."), clause
        )


def _extract(filing: Filing, reading: Reading) -> Iterator[Finding]:
    if not (dated := reading.values.get("extract_date")):
        return
    age, limit = (filing.opened_on - dated).days, filing.rules.oldest_company_extract
    if dated > clock.today():
        yield Finding("extract_date", _("The extract cannot be dated in the future."), "XB II 5.1")
    elif age > limit:
        message = _("On the day of filing the extract is %(age)d days old, and may be %(limit)d at most.")
        details = {"age": age, "limit": limit}
        yield waivable("extract_date", message % details, "XB II 5.1", Requirement.COMPANY_EXTRACT)


def _price(filing: Filing, reading: Reading) -> Iterator[Finding]:
    method, limit = filing.price_method, filing.rules.oldest_transaction_price
    if (prices := reading.values.get("closing_prices")) and filing.registration_price:
        mean = (Decimal(sum(prices)) / len(prices)).quantize(BOND_TICK, ROUND_HALF_UP)
        if mean != filing.registration_price:
            message = _("The mean of these closing prices is %s.") % format_number(mean, 4)
            yield Finding("registration_price", message, PRICE)
    elsewhere = filing.other_venues or filing.basis == Basis.LISTED_ELSEWHERE
    if method and method != PriceMethod.OTHER_VENUES and elsewhere:
        message = _("If the series has a closing price on another venue, that sets the price.")
        yield warning("price_method", message, PRICE)
    traded = reading.values.get("transaction_date")
    is_recent = traded and (filing.opened_on - traded).days <= limit
    if traded and traded > clock.today():
        yield Finding("transaction_date", _("The transaction cannot be in the future."), PRICE)
    elif method == PriceMethod.LAST_TRANSACTION and not is_recent:
        message = _("Only a transaction at most %d days before the request counts. Use the last issue price.")
        yield Finding("transaction_date", message % limit, PRICE)
    elif method == PriceMethod.ISSUE_PRICE and is_recent:
        message = _("Your last transaction is at most %d days old, so its price counts, not the issue price.")
        yield Finding("price_method", message % limit, PRICE)


def _declarations(filing: Filing, reading: Reading) -> Iterator[Finding]:
    if reading.values.get("rated") == YES and not reading.values.keys() & RATINGS:
        yield Finding(RATINGS[0], _("You have declared a rating, so give at least one."), "XB II 3.2 A")
    if reading.values.get("restricted") == YES:
        message = _("The operator will judge whether the series is freely transferable despite these.")
        yield warning("restrictions", message, "XB II 3.2")
