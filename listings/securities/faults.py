"""What can be wrong between the fields of a set of terms. Each field checks its own form."""

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from listings.bonds.terms import CouponType, Fault
from listings.securities.models import Kind, bond_of

OF_ALL = ("name", "security_type", "isin", "ticker", "currency", "registration_price")
OF_DEBT = ("face_value", "quantity", "issue_date", "maturity", "coupon_type", "day_count")
NOT_OF_SHARES = (
    "maturity",
    "coupon_type",
    "coupon_rate",
    "rate_formula",
    "coupons_per_year",
    "first_coupon_date",
    "day_count",
    "outstanding",
    "seniority",
)


def faults_of(terms: Mapping[str, Any], fixings: Mapping[date, Decimal] | None = None) -> list[Fault]:
    """Every fault as (field, message). Takes `Terms.terms` or a form's cleaned data."""
    stated = {name: value for name, value in terms.items() if value not in (None, "", [])}
    faults = [(name, _("A value is required.")) for name in OF_ALL if name not in stated]
    if stated.get("security_type") == Kind.SHARE:
        faults += _share_faults(stated)
    elif "security_type" in stated:
        faults += _debt_faults(stated)
    if bond := bond_of(stated, fixings):
        faults += [("coupon_type" if name == "fixings" else name, fault) for name, fault in bond.faults()]
    return faults


def _share_faults(stated: Mapping[str, Any]) -> Iterator[Fault]:
    for name in NOT_OF_SHARES:
        if name in stated:
            yield name, _("A share has no such term. Leave this empty.")
    if stated.get("cfi", "E")[0] != "E":
        yield "cfi", _("The CFI code of a share starts with E.")


def _debt_faults(stated: Mapping[str, Any]) -> Iterator[Fault]:
    for name in OF_DEBT:
        if name not in stated:
            yield name, _("A debt security needs this (XB II 2.2).")
    floating = stated.get("coupon_type") == CouponType.FLOATING
    if floating and "rate_formula" not in stated:
        yield "rate_formula", _("Name the reference rate and the margin of a floating rate.")
    if "rate_formula" in stated and not floating:
        yield "rate_formula", _("Only a floating rate has a reference rate. Leave this empty.")
    if stated.get("cfi", "D")[0] != "D":
        yield "cfi", _("The CFI code of a debt security starts with D.")
