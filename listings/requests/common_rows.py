"""Rows and pages that more than one of the forms has."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.accounts.models import Firm
from exchange.markets.market import Market
from exchange.web.forms import AmountField, DayField, LineField
from listings.bonds.terms import CouponType
from listings.documents.annex import ITEMS
from listings.documents.cross_references import page_fields
from listings.documents.models import DocumentType, InformationDocument, State, items_for
from listings.issuers.fields import DETAILS
from listings.requests.layout import (
    SIGNED_FORM,
    YES,
    Derived,
    Need,
    Page,
    Row,
    When,
    ask,
    declaration,
    derived,
    one_of,
    pdf,
    text,
    yes_or_no,
)
from listings.securities.choices import Kind, PriceMethod
from listings.securities.forms import entry_field

BOND: When = {"security_type": (Kind.BOND,)}
DEBT = (Kind.BOND, Kind.GOVERNMENT)


class Basis(TextChoices):
    """What informs investors (XB II 3.2, 3.3)."""

    NEW_DOCUMENT = "new-document", _("An information document that we file now for approval")
    HELD_DOCUMENT = "held-document", _("An information document or base document that we have already filed")
    PROSPECTUS = "prospectus", _("A prospectus that a supervisory authority has licensed")
    LISTED_ELSEWHERE = "listed-elsewhere", _("None: the series is on a regulated market or an OECD exchange")
    EXEMPT_BY_LAW = "exempt-by-law", _("None: the law exempts the series")


EXEMPT = (Basis.LISTED_ELSEWHERE, Basis.EXEMPT_BY_LAW)


class PricesField(LineField):
    def clean(self, value: Any) -> list[Decimal]:
        price = AmountField(whole_digits=4)
        price.decimal_mark = "."  # a price has no thousands, so a comma is a decimal mark too
        parts = re.split(r",?[;\s]+", super().clean(value))
        return [price.clean(part.replace(",", ".")) for part in parts if part]


def own_securities(issuer: Firm) -> list[tuple[str, str]]:
    listed = issuer.securities.filter(market=Market.XBOND, delisted=False)
    return [(each.isin, f"{each.name} ({each.isin})") for each in listed]


def own_documents(issuer: Firm) -> list[tuple[str, str]]:
    filed = InformationDocument.objects.filter(party=issuer, amends=None).order_by("-pk")
    standing = filed.exclude(state__in=[State.REFUSED, State.WITHDRAWN])
    return [(each.reference, f"{each.title} ({each.reference})") for each in standing]


def term(name: str, when: When | None = None, **options: Any) -> Row:
    return ask(name, entry_field(name, **options), when, clause="XB II 2.2")


def issuer_name() -> Derived:
    return derived(_("Name of the issuer"), lambda reading: reading.issuer.name)


def security_type(when: When | None = None) -> Row:
    kinds = [(kind.value, kind.label) for kind in DEBT]
    return ask("security_type", one_of(_("What do you want to list?"), kinds), when, clause="XB II 1.1")


def listed_security(when: When | None = None) -> Row:
    return ask("security", forms.ChoiceField(label=_("Listed security")), when, choices=own_securities)


def series_rows(when: When) -> Iterator[Row | Derived]:
    """The data of the security list (Annex 2, attachment 9)."""
    paying = {**when, "coupon_type": (CouponType.FIXED, CouponType.FLOATING)}
    yield term("name", when, label=_("Name of the security"))
    yield term("series_number", when)
    yield term("isin", when)
    yield term("ticker", when, help_text=_("Up to 12 letters and digits, of your choice."))
    yield ask("issuer_code", DETAILS["issuer_code"], when)
    yield from (term(name, when) for name in ("ownership", "security_form", "currency"))
    yield term("face_value", when, label=_("Face value of one piece"))
    yield term("quantity", when, help_text=_("The whole series: a part cannot be registered (XB II 3.1)."))
    yield derived(_("Total face value"), lambda reading: reading.terms.total_face_value, when)
    decided = DayField(
        label=_("Day on which the issue was decided"),
        help_text=_("The face value is converted to euros at the central bank's rate of this day."),
    )
    yield ask("decision_date", decided, when, clause="XB II 3.2 A")
    yield from (term(name, when) for name in ("issue_date", "maturity"))
    yield derived(_("Term"), lambda reading: reading.terms.term, when)
    yield from (term(name, when) for name in ("coupon_type", "day_count"))
    yield term("coupon_rate", paying, help_text=_("For a floating rate, that of the first period."))
    yield term("rate_formula", {**when, "coupon_type": (CouponType.FLOATING,)})
    yield term("coupons_per_year", paying)
    yield term("first_coupon_date", paying)
    yield ask("amortising", yes_or_no(_("Is the principal repaid in instalments?")), paying)
    yield term("outstanding", {**when, "amortising": (YES,)})


def price_rows(when: When) -> Iterator[Row | Derived]:
    def by(*methods: str) -> When:
        return {**when, "price_method": methods}

    method = one_of(
        _("How the price was set"), PriceMethod.choices, help_text=_("Take the first that exists.")
    )
    yield ask("price_method", method, when, clause="XB I 9")
    price = AmountField(label=_("Registration price, % of face value"), whole_digits=4)
    yield ask("registration_price", price, when, clause="XB I 9")
    closing = PricesField(
        label=_("Latest closing price on each venue"), max_length=200, help_text=_("As in 99.5; 100.25")
    )
    yield ask("closing_prices", closing, by(PriceMethod.OTHER_VENUES), clause="XB I 9")
    last = DayField(label=_("Day of your last transaction in the series"), required=False)
    yield ask("transaction_date", last, by(PriceMethod.LAST_TRANSACTION, PriceMethod.ISSUE_PRICE))
    yield term(
        "other_venues",
        when,
        label=_("Regulated markets or OECD exchanges where it is, or is to be, admitted"),
        required=False,
    )
    yield from (
        derived(label, lambda reading: _("Set by the operator"), when)
        for label in (_("Lot"), _("Tick"), _("Trading hours"))
    )


def reference_rows(when: When) -> Iterator[Row]:
    """Annex 2, attachment 10."""
    yield ask("lei", DETAILS["lei"], when)
    yield from (term(name, when) for name in ("cfi", "fisn", "seniority"))


def first_trading_day() -> Row:
    field = DayField(
        label=_("First trading day that you ask for"), help_text=_("The check shows the earliest.")
    )
    return ask("first_trading_day", field, clause="XB II 3.6")


def document_rows(bases: list[Basis]) -> Iterator[Row]:
    def by(*chosen: str) -> When:
        return {"basis": chosen}

    choices = [(basis.value, basis.label) for basis in bases]
    yield ask("basis", one_of(_("Which document informs investors?"), choices), clause="XB II 3.2")
    held = forms.ChoiceField(label=_("Document"))
    yield ask("held_document", held, by(Basis.HELD_DOCUMENT), choices=own_documents, clause="XB II 3.2")
    if Basis.NEW_DOCUMENT in bases:
        yield from _new_document_rows(by(Basis.NEW_DOCUMENT))
    prospectus = by(Basis.PROSPECTUS)
    yield ask("prospectus", pdf(_("Prospectus or base prospectus")), prospectus, clause="XB II 3.2 A")
    yield ask("final_terms", pdf(_("Final terms"), required=False), prospectus)
    licence = pdf(_("The supervisory authority's licence, or its certificate of a foreign one"))
    yield ask("licence", licence, prospectus, clause="XB II 3.2 A")
    number = LineField(label=_("Number of the licence"), max_length=100)
    yield ask("licence_number", number, prospectus)
    ground = text(_("The market, or the provision of law, that exempts the series"))
    yield ask("exemption", ground, by(*EXEMPT), clause="XB II 3.3")
    yield ask("exemption_proof", pdf(_("Proof of the exemption")), by(*EXEMPT), clause="XB II 3.3")


def _new_document_rows(when: When) -> Iterator[Row]:
    file = pdf(
        _("Information document"),
        help_text=_("A searchable PDF. Below, give the page on which it answers each item."),
    )
    yield ask("document", file, when, clause="XB II 4.3")
    for item, (name, field) in zip(ITEMS, page_fields().items(), strict=True):
        kinds = tuple(kind for kind in DEBT if item in items_for(DocumentType.SINGLE, kind))
        yield ask(name, field, {**when, "security_type": kinds}, need=Need.ANSWER, clause="XB II 4.3")
    private = declaration(_("Do not publish the resolution that approves the document"))
    yield ask("approval_confidential", private, when, need=Need.NOTHING)


def keler_rows() -> Iterator[Row]:
    """Trading needs the statement (XB II 3.4), but the request does not."""
    have = yes_or_no(
        _("Do you have KELER's statement of acceptance yet?"),
        help_text=_("If not, you can send it after the approval. Trading cannot start without it."),
    )
    yield ask("has_keler_statement", have)
    held: When = {"has_keler_statement": (YES,)}
    yield ask("keler_statement", pdf(_("KELER's statement")), held, clause="XB II 3.4")
    yield ask("accrued_interest_supplied", declaration(ACCRUED_INTEREST), held, need=Need.NOTHING)


ACCRUED_INTEREST = _(
    "The statement says that we have supplied the accrued interest from the first settlement day. "
    "Only paper with a coupon needs this."
)


def other_documents() -> Row:
    field = pdf(_("Other documents"), required=False, help_text=_("A power of attorney, for example."))
    return ask("other_documents", field, many=True)


def waiver_request(when: When | None = None) -> Row:
    field = text(
        _("Reasons for a waiver"),
        help_text=_("Only if the check names a condition that you cannot meet and that may be waived."),
    )
    return ask("waiver_reasons", field, when, need=Need.NOTHING)


def signature_page(source: StrOrPromise) -> Page:
    return Page(
        "signature",
        _("Signature"),
        source,
        [
            ask("signatories", LineField(label=_("Names of those who sign"), max_length=300)),
            ask(SIGNED_FORM, pdf(_("The signed form")), clause="XB II 5.2"),
        ],
        _(
            "Print the filled form last of all. Have it signed for the company or by a proxy, "
            "electronically or on paper, and upload it here."
        ),
    )
