"""What a form asks for, as the case that filing it would open or change."""

from typing import Any

from exchange import clock
from exchange.markets.market import Market
from listings.bonds.terms import CouponType
from listings.registration.models import PROCEDURE_KEYS, Filing, Purpose
from listings.requests.amendment import LIST_DATA, REFERENCE_DATA
from listings.requests.models import FormKind, RequestDraft
from listings.requests.reading import Reading
from listings.requests.simplified import TAP
from listings.securities.edits import Edit


def filing_of(draft: RequestDraft) -> Filing:
    """Its case, or an unsaved one if it has none yet."""
    return Filing.objects.filter(form=draft).first() or Filing(
        kind=PROCEDURE_KEYS[draft.form], market=Market.XBOND, party=draft.issuer, form=draft
    )


def propose(filing: Filing, reading: Reading) -> None:
    """Set the request's facts from the answers, as far as they are valid. Nothing is saved."""
    values = reading.values
    for name, value in reading.terms.terms.items():
        setattr(filing, name, value)
    filing.title, filing.security, filing.purpose = filing.name, reading.security, _purpose(reading)
    if filing.purpose == Purpose.TAP:
        filing.quantity, filing.issue_date = values.get("tap_quantity"), values.get("tap_date")
        filing.series_number = values.get("tranche", "")[:50]
    if filing.purpose == Purpose.AMENDMENT:
        filing.edit = edit.stored() if (edit := edit_of(reading)) else None
        return
    filing.basis = values.get("basis", "")
    if "document" not in reading.rows:
        filing.document = reading.document
    filing.requested_first_trading_day = values.get("first_trading_day")
    filing.requested_registration_day = values.get("registration_day", filing.requested_first_trading_day)
    if (statement := reading.attachment("keler_statement")) != filing.keler_statement:
        filing.keler_statement, filing.keler_at = statement, clock.now() if statement else None


def edit_of(reading: Reading) -> Edit | None:
    if reading.security is None:
        return None
    values: dict[str, Any] = {
        name: value for name, value in reading.values.items() if name in LIST_DATA | REFERENCE_DATA
    }
    if values.get("coupon_type", CouponType.FLOATING) != CouponType.FLOATING:
        values.setdefault("rate_formula", "")
    return Edit.of(reading.security, values)


def _purpose(reading: Reading) -> Purpose:
    if reading.form == FormKind.AMENDMENT:
        return Purpose.AMENDMENT
    return Purpose.TAP if reading.values.get("purpose") == TAP else Purpose.SERIES
