"""A share's price after a corporate action (XT 6.4): the one at which a holding keeps its value."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from django.utils.translation import gettext as _

from exchange.errors import Refused
from listings.securities.models import Security
from trading.engine import Ground


@dataclass(frozen=True)
class CorporateAction:
    """For every `held` shares there are `received`: instead of them in a split, and otherwise besides."""

    ground: Ground
    held: int | None = None
    received: int | None = None
    subscription_price: Decimal | None = None
    dividend: Decimal | None = None

    def adjusted(self, price: Decimal, security: Security) -> Decimal:
        """Rounded to the nearest tick."""
        exact = self._exact(price)
        tick = security.tick_at(exact)
        if (rounded := (exact / tick).to_integral_value(ROUND_HALF_UP) * tick) <= 0:
            raise Refused(_("The adjusted price would not be above zero."), clause="XT 6.4")
        return rounded

    def _exact(self, price: Decimal) -> Decimal:
        if self.ground is Ground.DIVIDEND:
            return price - self._given("dividend")
        held, received = self._given("held"), self._given("received")
        if self.ground is Ground.SPLIT:
            return price * held / received
        paid = self._given("subscription_price") if self.ground is Ground.RIGHTS_ISSUE else 0
        return (price * held + paid * received) / (held + received)

    def _given(self, name: str) -> Decimal:
        if (value := getattr(self, name)) is None:
            raise Refused(_("This corporate action needs this value."), clause="XT 6.4", field=name)
        return Decimal(value)
