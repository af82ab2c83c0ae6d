"""A proposed addition to the list or amendment of it: how it is checked, kept and carried out."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.calendar.models import current_calendar
from exchange.errors import Conflict, Refused
from exchange.markets.market import Market
from exchange.resolutions.models import Resolution
from listings.bonds.terms import CouponType, Fault
from listings.securities.faults import faults_of
from listings.securities.models import ENTRY_FIELDS, Kind, Security, label_of, shown
from listings.securities.services import amend_security, check_ticker_free, list_security

IDENTITY = ("isin", "market", "issuer", "security_type")
BY_PROCEDURE = ("last_trading_day", "cleared", "suspended", "delisted")
AMENDABLE = [name for name in ENTRY_FIELDS if name not in (*IDENTITY, *BY_PROCEDURE)]


@dataclass(frozen=True)
class Edit:
    isin: str
    new: dict[str, Any]
    old: dict[str, Any] | None  # none: the entry is added

    @classmethod
    def of(cls, security: Security, values: Mapping[str, Any]) -> "Edit":
        """Only what differs from the entry."""
        new = {name: value for name, value in values.items() if value != getattr(security, name)}
        return cls(security.isin, new, {name: getattr(security, name) for name in new})

    @classmethod
    def load(cls, stored: Mapping[str, Any]) -> "Edit":
        return cls(stored["isin"], _loaded(stored["new"]), stored["old"] and _loaded(stored["old"]))

    def stored(self) -> dict[str, Any]:
        return {"isin": self.isin, "new": _stored(self.new), "old": self.old and _stored(self.old)}

    @property
    def security(self) -> Security:
        return Security.objects.select_related("issuer").get(isin=self.isin)

    @property
    def lines(self) -> list[tuple[Any, object, object]]:
        """Each field's label, old value and new value."""
        return [
            (label_of(name), shown(name, self.old[name]) if self.old else None, shown(name, self.new[name]))
            for name in ENTRY_FIELDS
            if name in self.new
        ]

    def faults(self) -> list[Fault]:
        """An amendment answers for the faults that it brings, not for those that the entry had."""
        if self.old is None:
            faults = [*self._addition_faults(), *_entry_faults(self.new, {})]
        else:
            security = self.security
            fixings = dict(security.fixings.values_list("period_start", "rate"))
            known = set(_entry_faults(security.entry, fixings))
            found = _entry_faults(security.entry | self.new, fixings)
            faults = [*self._amendment_faults(security), *(fault for fault in found if fault not in known)]
        if (wkn := self.new.get("wkn")) and Security.objects.filter(wkn=wkn, delisted=False).exists():
            faults.append(("wkn", _("Another listed security has this WKN.")))
        if "ticker" in self.new:
            try:
                check_ticker_free(self.new["ticker"], isin=self.isin)
            except Refused as refusal:
                faults.append(("ticker", str(refusal)))
        return faults

    def check(self) -> None:
        """For the moments of drafting and signing, when the list may have moved on."""
        if self.old and Edit.of(self.security, self.old).new:
            message = _("The entry %s has changed since this was proposed. Propose the change again.")
            raise Conflict(message % self.isin, clause="XB II 2.4")
        if faults := self.faults():
            name, fault = faults[0]
            raise Refused(f"{self.isin}, {label_of(name)}: {fault}", clause="XB II 2.2", field=name)

    def carry_out(
        self,
        *,
        by: User,
        resolution: Resolution,
        effective_from: date | None = None,
        keep_orders: bool = False,
    ) -> None:
        if self.old is None:
            list_security(by=by, resolution=resolution, **{"cleared": True, **self.new})
        else:
            amend_security(
                self.security,
                by=by,
                resolution=resolution,
                effective_from=effective_from,
                keep_orders=keep_orders,
                **self.new,
            )

    def _addition_faults(self) -> Iterator[Fault]:
        if Security.objects.filter(isin=self.isin).exists():
            yield "isin", _("A security with this ISIN is already listed.")
        if self.new.get("maturity", date.max) <= clock.today():
            yield "maturity", _("This security has matured.")
        for name in ("last_trading_day", "suspended", "delisted"):
            if self.new.get(name):
                yield name, _("This is set by a procedure of its own.")

    def _amendment_faults(self, security: Security) -> Iterator[Fault]:
        if security.delisted:
            yield "isin", _("This security is delisted.")
        for name in self.new:
            if name in IDENTITY:
                yield name, _("An entry keeps this for as long as it is listed.")
            elif name in BY_PROCEDURE:
                yield name, _("This is set by a procedure of its own.")
        if (
            "first_trading_day" in self.new
            and security.cleared
            and security.first_trading_day <= clock.today()
        ):
            yield "first_trading_day", _("Trading has already started.")
        if self.new.get("maturity") and self.new["maturity"] <= clock.today():
            yield "maturity", _("A new maturity must be in the future.")
        elif self.new.get("maturity") and self.new["maturity"] < (security.last_trading_day or date.min):
            yield "maturity", _("The last trading day is after this. Bring that forward first.")


def _entry_faults(entry: Mapping[str, Any], fixings: Mapping[date, Any]) -> Iterator[Fault]:
    yield from faults_of(entry, fixings if entry.get("coupon_type") == CouponType.FLOATING else None)
    market, first = entry.get("market"), entry.get("first_trading_day")
    needed = ["market", "tick", "registration_day", "first_trading_day"]
    for name in [*needed, "home_market" if market == Market.BETA else "issuer"]:
        if not entry.get(name):
            yield name, _("A value is required.")
    if "lot" in entry and not entry["lot"]:
        yield "lot", _("A value is required.")
    if market and (kind := entry.get("security_type")) and (market == Market.XBOND) == (kind == Kind.SHARE):
        yield "security_type", _("XBond takes debt only, and the other markets shares only (XB II 1.1).")
    if first and first < (entry.get("registration_day") or first):
        yield "first_trading_day", _("Trading cannot start before the registration day.")
    if first and first >= (entry.get("maturity") or date.max):
        yield "first_trading_day", _("Trading must start before the maturity.")
    if first and first >= clock.today() and not current_calendar().is_trading_day(first):
        yield "first_trading_day", _("This is not a trading day.")


def _stored(values: Mapping[str, Any]) -> dict[str, Any]:
    def plain(value: Any) -> Any:
        if isinstance(value, Firm):
            return value.pk
        return value if value is None or isinstance(value, int | list) else str(value)

    return {name: plain(value) for name, value in values.items()}


def _loaded(stored: Mapping[str, Any]) -> dict[str, Any]:
    values = {name: ENTRY_FIELDS[name].to_python(value) for name, value in stored.items()}
    if values.get("issuer"):
        values["issuer"] = Firm.objects.get(pk=values["issuer"])
    return values
