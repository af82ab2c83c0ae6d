from datetime import date
from decimal import Decimal
from typing import Any

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm
from exchange.db.fields import FixedPointField
from exchange.markets.market import Market

BOND_TICK = Decimal("0.0001")  # XB II 1.1


class Kind(models.TextChoices):
    BOND = "bond", _("Bond")
    GOVERNMENT = "government", _("Government security")
    SHARE = "share", _("Share")


class Currency(models.TextChoices):
    HUF = "HUF", "HUF"
    EUR = "EUR", "EUR"
    USD = "USD", "USD"


class Terms(models.Model):
    """What an issuer files, and the security list then holds (XB II 2.2)."""

    name = models.CharField(_("Name"), max_length=150)
    security_type = models.CharField(_("Type"), max_length=20, choices=Kind)
    isin = models.CharField(_("ISIN"), max_length=12)
    ticker = models.CharField(_("Ticker"), max_length=12)
    currency = models.CharField(_("Currency"), max_length=3, choices=Currency)
    face_value = FixedPointField(_("Face value"), null=True)
    quantity = models.BigIntegerField(_("Pieces issued"), null=True)
    issue_date = models.DateField(_("Issue date"), null=True)
    maturity = models.DateField(_("Maturity"), null=True)
    coupon_rate = FixedPointField(_("Coupon, % a year"), null=True)
    registration_price = FixedPointField(_("Registration price"))

    class Meta:
        abstract = True

    @property
    def terms(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in Terms._meta.fields}

    @property
    def labelled_terms(self) -> list[tuple[Any, object]]:
        values = self.terms | {"security_type": Kind(self.security_type).label}
        fields = Terms._meta.fields
        return [
            (field.verbose_name, values[field.name]) for field in fields if values[field.name] is not None
        ]


class Security(Terms):
    """An entry of the public security list."""

    market = models.CharField(_("Market"), max_length=10, choices=Market)
    issuer = models.ForeignKey(Firm, models.PROTECT, null=True, related_name="securities")  # none on BÉTa
    tick = FixedPointField(_("Tick"))
    lot = models.PositiveIntegerField(_("Lot"), default=1)
    registration_day = models.DateField(_("Registration day"))
    first_trading_day = models.DateField(_("First trading day"))
    cleared = models.BooleanField(default=False)  # the conditions for trading are met

    class Meta:
        ordering = ["ticker"]
        constraints = [
            models.UniqueConstraint(fields=["isin"], name="isin_listed_once"),
            models.UniqueConstraint(fields=["ticker"], name="ticker_listed_once"),
            models.CheckConstraint(
                condition=Q(first_trading_day__gte=F("registration_day")), name="registered_before_trading"
            ),
        ]

    def __str__(self) -> str:
        return self.ticker

    @property
    def is_debt(self) -> bool:
        return self.security_type != Kind.SHARE

    @property
    def price_places(self) -> int:
        return max(0, -int(self.tick.normalize().as_tuple().exponent))

    @property
    def price_unit(self) -> str:
        return "%" if self.is_debt else self.currency


def tradable_on(day: date) -> models.QuerySet[Security]:
    return Security.objects.filter(cleared=True, first_trading_day__lte=day)
