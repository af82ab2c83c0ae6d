"""The commands that bring an engine into line with the security list."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from listings.securities.models import Security
from trading.engine import Amend, Command, Delist, Engine, Halt, ListSecurity, Resume
from trading.prices import to_units


def differences(engine: Engine, tradable: Iterable[Security], at: int) -> Iterator[Command]:
    """Lazy, because each depends on the engine having handled the one before."""
    wanted = {security.isin: security for security in tradable}
    for isin in sorted(engine.securities - wanted.keys()):
        yield Delist(at, isin)
    for isin, security in wanted.items():
        face_value = to_units(security.face_value or Decimal(1))
        terms = (to_units(security.tick), security.lot, face_value, security.currency)
        if isin not in engine.securities:
            yield ListSecurity(at, isin, to_units(security.registration_price), *terms)
        elif (known := engine.listing(isin)) and terms != (
            known.tick,
            known.lot,
            known.face_value,
            known.currency,
        ):
            yield Amend(at, isin, *terms)
        if security.suspended != engine.is_halted(isin):
            yield Halt(at, isin) if security.suspended else Resume(at, isin)
