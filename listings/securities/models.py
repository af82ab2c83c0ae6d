from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from dateutil.relativedelta import relativedelta
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm
from exchange.cases.models import Case
from exchange.db.fields import FixedPointField
from exchange.markets.market import Market
from exchange.resolutions.models import Resolution
from exchange.web.formats import format_day, format_number
from listings.bonds.terms import Bond, CouponType, DayCount
from listings.securities.choices import Currency as Currency
from listings.securities.choices import Kind as Kind
from listings.securities.choices import Ownership, PriceMethod, SecurityForm, Seniority
from listings.securities.principal import read_schedule
from listings.securities.ticks import read_bands

BOND_TICK = Decimal("0.0001")  # XB II 1.1
ORDER_TERMS = {"lot", "face_value", "currency"}


class Terms(models.Model):
    """What an issuer files, and the security list then holds (XB II 2.2, Annex 2 attachments 9 and 10)."""

    name = models.CharField(_("Name"), max_length=150)
    security_type = models.CharField(_("Type"), max_length=20, choices=Kind)
    isin = models.CharField(_("ISIN"), max_length=12)
    ticker = models.CharField(_("Ticker"), max_length=12)
    series_number = models.CharField(_("Series number"), max_length=50, blank=True)
    issuer_code = models.CharField(_("Issuer code"), max_length=4, blank=True)
    security_form = models.CharField(_("Form"), max_length=20, choices=SecurityForm, blank=True)
    ownership = models.CharField(_("Registered or bearer"), max_length=20, choices=Ownership, blank=True)
    currency = models.CharField(_("Currency"), max_length=3, choices=Currency)
    face_value = FixedPointField(_("Face value"), null=True)
    quantity = models.BigIntegerField(_("Pieces issued"), null=True)
    issue_date = models.DateField(_("Issue date"), null=True)
    maturity = models.DateField(_("Maturity"), null=True)
    coupon_type = models.CharField(_("Coupon type"), max_length=20, choices=CouponType, blank=True)
    coupon_rate = FixedPointField(_("Coupon, % a year"), null=True)  # on floating paper, the first period's
    rate_formula = models.CharField(_("Reference rate and margin"), max_length=200, blank=True)
    coupons_per_year = models.PositiveSmallIntegerField(_("Coupons a year"), null=True)
    first_coupon_date = models.DateField(_("First coupon date"), null=True)
    day_count = models.CharField(_("Day count"), max_length=20, choices=DayCount, blank=True)
    outstanding = models.JSONField(_("Principal left after each repayment"), default=list, blank=True)
    seniority = models.CharField(_("Seniority"), max_length=4, choices=Seniority, blank=True)
    registration_price = FixedPointField(_("Registration price"))
    price_method = models.CharField(
        _("How the price was set"), max_length=20, choices=PriceMethod, blank=True
    )
    home_market = models.CharField(_("Home market"), max_length=150, blank=True)  # BT 3.1
    other_venues = models.CharField(_("Other venues"), max_length=300, blank=True)
    lei = models.CharField(_("LEI"), max_length=20, blank=True)
    cfi = models.CharField(_("CFI"), max_length=6, blank=True)
    fisn = models.CharField(_("FISN"), max_length=35, blank=True)

    class Meta:
        abstract = True

    @property
    def terms(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in Terms._meta.fields}

    @property
    def labelled_terms(self) -> list[tuple[Any, object]]:
        return labelled(self.terms)

    @property
    def is_debt(self) -> bool:
        return self.security_type != Kind.SHARE

    @property
    def total_face_value(self) -> Decimal | None:
        return self.face_value * self.quantity if self.face_value and self.quantity else None

    @property
    def term(self) -> str | None:
        if not (self.issue_date and self.maturity):
            return None
        span = relativedelta(self.maturity, self.issue_date)
        return _("%(years)d yr %(months)d mo") % {"years": span.years, "months": span.months}

    def bond(self, fixings: Mapping[date, Decimal] | None = None) -> Bond | None:
        """None for a share, and for debt whose terms are not all stated: no convention is guessed."""
        return bond_of(self.terms, fixings)


def bond_of(terms: Mapping[str, Any], fixings: Mapping[date, Decimal] | None = None) -> Bond | None:
    needed = ("issue_date", "maturity", "face_value", "coupon_type", "day_count")
    if terms.get("security_type") == Kind.SHARE or not all(terms.get(name) for name in needed):
        return None
    return Bond(
        issue_date=terms["issue_date"],
        maturity=terms["maturity"],
        face_value=terms["face_value"],
        coupon_type=CouponType(terms["coupon_type"]),
        day_count=DayCount(terms["day_count"]),
        coupon_rate=terms.get("coupon_rate"),
        coupons_per_year=terms.get("coupons_per_year"),
        first_coupon_date=terms.get("first_coupon_date"),
        outstanding=read_schedule(terms.get("outstanding") or ()),
        fixings=fixings or {},
    )


class Entry(Terms):
    """The terms, and what the operator adds to them."""

    market = models.CharField(_("Market"), max_length=10, choices=Market)
    issuer = models.ForeignKey(  # none on BÉTa
        Firm, models.PROTECT, null=True, related_name="+", verbose_name=_("Issuer")
    )
    wkn = models.CharField(_("WKN"), max_length=6, blank=True)
    tick = FixedPointField(_("Tick"))  # below the table's first band, if there is a table
    tick_table = models.JSONField(_("Ticks at higher prices"), default=list, blank=True)
    lot = models.PositiveIntegerField(_("Lot"), default=1)
    iceberg_peak = models.PositiveIntegerField(_("Least peak of an iceberg"), null=True)  # BT par. 6
    iceberg_quantity = models.PositiveIntegerField(_("Least quantity of an iceberg"), null=True)
    registration_day = models.DateField(_("Registration day"))
    first_trading_day = models.DateField(_("First trading day"))
    last_trading_day = models.DateField(_("Last trading day"), null=True)
    cleared = models.BooleanField(_("Conditions for trading met"), default=False)
    suspended = models.BooleanField(_("Suspended"), default=False)
    delisted = models.BooleanField(_("Delisted"), default=False)  # from the day after the last trading day

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.ticker

    @property
    def entry(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in Entry._meta.fields}

    @property
    def ticks(self) -> list[tuple[Decimal, Decimal]]:
        """Each band's lowest price and its tick, from zero upwards."""
        return [(Decimal(0), self.tick), *read_bands(self.tick_table)]

    def tick_at(self, price: Decimal) -> Decimal:
        return next((tick for start, tick in reversed(self.ticks) if start <= price), self.tick)

    @property
    def price_places(self) -> int:
        return max(0, *(-int(tick.normalize().as_tuple().exponent) for _start, tick in self.ticks))

    @property
    def price_unit(self) -> str:
        return "%" if self.is_debt else self.currency


class Security(Entry):
    """An entry of the public security list, with today's values. Only `services` writes it."""

    issuer = models.ForeignKey(
        Firm, models.PROTECT, null=True, related_name="securities", verbose_name=_("Issuer")
    )

    class Meta:
        ordering = ["ticker", "delisted"]  # of two with one ticker, the listed one comes first
        constraints = [
            models.UniqueConstraint(fields=["isin"], name="isin_listed_once"),
            models.UniqueConstraint(
                fields=["ticker"], condition=Q(delisted=False), name="ticker_listed_once"
            ),
            models.CheckConstraint(
                condition=Q(first_trading_day__gte=F("registration_day")), name="registered_before_trading"
            ),
        ]

    def bond(self, fixings: Mapping[date, Decimal] | None = None) -> Bond | None:
        """With the rates fixed so far, unless others are given."""
        if fixings is None and self.coupon_type == CouponType.FLOATING:
            fixings = {fixing.period_start: fixing.rate for fixing in self.fixings.all()}
        return super().bond(fixings)

    def keeps_orders(self) -> bool:
        """What staff chose when they last changed the lot, face value or currency (XB III 12.1)."""
        latest_first = self.versions.filter(applied=True).reverse()
        return next((each.keep_orders for each in latest_first if ORDER_TERMS & {*each.changed}), False)


class Version(Entry):
    """An entry as it stands from one day until the next version's."""

    security = models.ForeignKey(Security, models.PROTECT, related_name="versions")
    effective_from = models.DateField()
    superseded_on = models.DateField(null=True)
    changed = models.JSONField(default=list)  # field names; none in the first version
    resolution = models.ForeignKey(Resolution, models.PROTECT, null=True, related_name="+")
    keep_orders = models.BooleanField(default=False)  # through a new lot, face value or currency
    recorded_at = models.DateTimeField(default=clock.now)
    applied = models.BooleanField(default=False, db_index=True)  # whether the security's row has it yet

    class Meta:
        ordering = ["effective_from", "pk"]

    @property
    def public_resolution(self) -> Resolution | None:
        return self.resolution if self.resolution and not self.resolution.confidential else None

    @property
    def changes(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.changed}

    @property
    def labelled_changes(self) -> list[tuple[Any, object]]:
        return [(label_of(name), shown(name, value)) for name, value in self.changes.items()]


class RateFixing(models.Model):
    """A floating rate, in per cent a year, for the interest period that starts on a day (XB II 9.2)."""

    security = models.ForeignKey(Security, models.PROTECT, related_name="fixings")
    period_start = models.DateField(_("Start of the period"))
    rate = FixedPointField(_("Rate, % a year"))

    class Meta:
        ordering = ["period_start"]
        constraints = [models.UniqueConstraint(fields=["security", "period_start"], name="period_fixed_once")]


class ListChange(Case):
    """Entries that staff add or amend by one resolution (XB II 2.4)."""

    edits = models.JSONField()  # see `edits.Edit`
    unchanged = models.PositiveIntegerField(default=0)  # rows of an imported file
    effective_from = models.DateField(null=True)  # none: the day of signing
    keep_orders = models.BooleanField(default=False)


ENTRY_FIELDS = {field.name: field for field in Entry._meta.fields}


def label_of(name: str) -> Any:
    return ENTRY_FIELDS[name].verbose_name


def shown(name: str, value: Any) -> object:
    """A field's value as people read it."""
    if name == "outstanding":
        return "; ".join(f"{format_day(day)}: {format_number(left)}" for day, left in read_schedule(value))
    if name == "tick_table":
        band = _("%(tick)s from %(price)s")
        return "; ".join(
            band % {"tick": format_number(tick), "price": format_number(start)}
            for start, tick in read_bands(value)
        )
    choices: Iterable[Any] = ENTRY_FIELDS[name].flatchoices
    return next((label for choice, label in choices if choice == value), value)


def labelled(values: Mapping[str, Any]) -> list[tuple[Any, object]]:
    """The values that are stated, each with its label."""
    return [
        (label_of(name), shown(name, value)) for name, value in values.items() if value not in (None, "", [])
    ]


def tradable_on(day: date) -> models.QuerySet[Security]:
    """A suspended security is among them. A matured one is not, even before its delisting is recorded."""
    started = Security.objects.filter(cleared=True, first_trading_day__lte=day)
    return started.exclude(last_trading_day__lt=day).exclude(maturity__lt=day)


def versions_on(day: date) -> models.QuerySet[Version]:
    """Each entry as of a day, even if it was delisted by then."""
    versions = Version.objects.filter(effective_from__lte=day).exclude(superseded_on__lte=day)
    return versions.select_related("issuer")


def listed_on(day: date) -> models.QuerySet[Version]:
    """The security list as of a day. For a day to come, as far as it is decided."""
    return versions_on(day).exclude(last_trading_day__lt=day).order_by("ticker")
