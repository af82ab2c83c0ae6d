"""The least face value of a bond (XB II 3.2 A), which can be judged only once the day's rate is entered."""

from contextlib import suppress
from decimal import Decimal

from exchange.rates.lookup import MissingRate, convert
from listings.registration.models import Filing, Purpose, Requirement
from listings.requests.reading import Reading
from listings.securities.choices import Currency, Kind


def in_euros(filing: Filing, reading: Reading) -> Decimal | None:
    """None where the rule does not apply, or the form does not say enough yet."""
    decided = reading.values.get("decision_date")
    is_new_bond = filing.purpose == Purpose.SERIES and filing.security_type == Kind.BOND
    if not (is_new_bond and filing.face_value and filing.currency and decided):
        return None
    return convert(filing.face_value, filing.currency, Currency.EUR, decided)


def missing_rate(filing: Filing) -> MissingRate | None:
    try:
        in_euros(filing, filing.current.read())
    except MissingRate as missing:
        return missing
    return None


def unmet_requirements(filing: Filing) -> list[str]:
    """Those found at the filing, and a face value that a rate entered since then shows to be too small."""
    found = list(filing.unmet)
    with suppress(MissingRate):
        euros = in_euros(filing, filing.current.read())
        if euros and euros < filing.rules.minimum_face_value and Requirement.FACE_VALUE not in found:
            found.append(Requirement.FACE_VALUE)
    return found
