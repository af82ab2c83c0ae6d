"""The general form (Annex 2)."""

from collections.abc import Iterator

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.markets.rules import BondMarketRules
from exchange.web.formats import format_number
from exchange.web.forms import DayField
from listings.issuers.fields import COMPANY, DETAILS, contact_fields
from listings.requests import common_rows as common
from listings.requests.common_rows import BOND, Basis
from listings.requests.layout import (
    NO,
    YES,
    Annex,
    Page,
    Row,
    When,
    ask,
    ask_each,
    declaration,
    line,
    pdf,
    text,
    yes_or_no,
)

RATED: When = {"rated": (YES,)}
MARKET_MAKER: When = {"has_market_maker": (YES,)}
AGENCIES = {"moodys": "Moody's", "sp": "Standard & Poor's", "fitch": "Fitch", "other": _("other agency")}
RATINGS = [f"{subject}_{agency}" for subject in ("issuer", "guarantor", "security") for agency in AGENCIES]


def _least_face_value(rules: BondMarketRules) -> str:
    return _("The minimum is EUR %(amount)s.") % {"amount": format_number(rules.minimum_face_value)}


def _oldest_extract(rules: BondMarketRules) -> str:
    return _("At most %(days)d days before you file.") % {"days": rules.oldest_company_extract}


def _declarations() -> Iterator[Row]:
    of_all = {
        "transferable": _("The securities are freely transferable."),
        "accepts_rules": _("We accept XBond's rules as binding on us."),
        "accepts_keler_rules": _("We accept and keep the rules of KELER, the depository."),
        "accepts_keler_certificates": _(
            "We accept deposit certificates issued by KELER, or on its confirmation, as proof of ownership."
        ),
        "lawful_issue": _(
            "The issue complied with Hungarian law or, for a foreign security, with the law of our seat "
            "or of the place of issue."
        ),
    }
    of_bonds = {
        "orderly_trading": _(
            "The security is fit for orderly, transparent and fair trading, and its registration harms "
            "neither investors nor the market."
        ),
        "adequate_staff": _("We have the staff and organisation to keep the rules at all times."),
    }
    yield from (ask(name, declaration(label), clause="XB II 3.2") for name, label in of_all.items())
    yield from (ask(name, declaration(label), BOND, clause="XB II 3.2 A") for name, label in of_bonds.items())
    yield ask(
        "adequate_equity", yes_or_no(_("Does your equity let you meet your duties under the rules?")), BOND
    )
    plan = text(_("How you will raise the capital that is missing"))
    yield ask("capital_plan", plan, {"adequate_equity": (NO,)}, clause="XB II 3.2 A")
    large = yes_or_no(_("Does the face value of one piece reach the minimum of the rules, in euros?"))
    yield ask("large_denomination", large, BOND, clause="XB II 3.2 A", hint=_least_face_value)
    yield ask("restricted", yes_or_no(_("Do you know of an agreement that restricts transfers?")))
    yield ask("restrictions", text(_("The agreements that restrict transfers")), {"restricted": (YES,)})
    yield ask("rated", yes_or_no(_("Has the issuer, the security or a guarantor a credit rating?")))
    yield ask("has_market_maker", yes_or_no(_("Have you a contract with a market maker? None is required.")))
    yield ask("reporting_language", DETAILS["reporting_language"])


def _ratings(subject: str, label: StrOrPromise) -> Iterator[Row]:
    for key, agency in AGENCIES.items():
        yield ask(f"{subject}_{key}", line(format_lazy("{}: {}", label, agency), required=False), RATED)


def _market_maker() -> Iterator[Row]:
    fields = {
        "maker_names": line(_("Names of the market makers")),
        "maker_hours": line(_("Hours in which they must quote")),
        "maker_spread": line(_("Widest spread")),
        "maker_size": line(_("Least size of a quote")),
        "maker_term": line(_("Term of the contract")),
        "maker_contract": pdf(_("The market-making contract")),
    }
    return ask_each(fields, MARKET_MAKER, clause="XB II 3.7")


def _contacts() -> Iterator[Row]:
    yield from ask_each(contact_fields("operator"), BOND)
    for role, question in (
        ("investor", _("Is the same person your investor contact?")),
        ("publisher", _("Does the same person publish your disclosures?")),
    ):
        yield ask(f"{role}_is_same", yes_or_no(question), BOND)
        yield from ask_each(contact_fields(role), {f"{role}_is_same": (NO,)})


GENERAL = Annex(
    "XB Annex 2",
    _("Request to register a debt series on XBond and to start its trading"),
    [
        Page(
            "issuer",
            _("Issuer"),
            _("Part I"),
            [common.security_type(), common.issuer_name(), *ask_each(COMPANY)],
        ),
        Page("series", _("Series"), _("Attachment 9"), list(common.series_rows({}))),
        Page(
            "trading",
            _("Days and price"),
            _("Attachment 9"),
            [
                ask("registration_day", DayField(label=_("Registration day that you ask for"))),
                common.first_trading_day(),
                *common.price_rows({}),
                ask(
                    "issue_details",
                    text(
                        _("Details of the issue that the document does not give yet"),
                        required=False,
                        help_text=_("The issue price and the pieces sold, for example."),
                    ),
                ),
            ],
        ),
        Page(
            "reference",
            _("Reference data"),
            _("Attachment 10"),
            list(common.reference_rows({})),
            _("KELER gives you the LEI, CFI and FISN codes."),
        ),
        Page("declarations", _("Declarations"), _("Attachments 1 and 2"), list(_declarations())),
        Page(
            "ratings",
            _("Credit ratings"),
            _("Attachment 3"),
            [
                *_ratings("issuer", _("Issuer")),
                ask("guarantor", line(_("Name and seat of the guarantor"), required=False), RATED),
                *_ratings("guarantor", _("Guarantor")),
                *_ratings("security", _("Security")),
            ],
            _("Give the long-term ratings. For another agency, give its name too."),
        ),
        Page("market-maker", _("Market maker"), _("Attachment 4"), list(_market_maker())),
        Page("document", _("Document"), _("Attachments 5 to 7"), list(common.document_rows(list(Basis)))),
        Page("contacts", _("Contacts"), _("Attachment 8"), list(_contacts())),
        Page(
            "attachments",
            _("Attachments"),
            _("Attachments 11 to 14"),
            [
                *common.keler_rows(),
                ask("company_extract", pdf(_("Certified company extract")), BOND, clause="XB II 5.1"),
                ask(
                    "extract_date",
                    DayField(label=_("Date of the extract")),
                    BOND,
                    clause="XB II 5.1",
                    hint=_oldest_extract,
                ),
                ask(
                    "law_followed",
                    text(
                        _("The member state whose law you follow in reporting"),
                        required=False,
                        help_text=_("Only if the Hungarian Capital Market Act does not govern your reports."),
                    ),
                    BOND,
                ),
                common.other_documents(),
                common.waiver_request(),
            ],
        ),
        common.signature_page(_("Part II")),
    ],
)
