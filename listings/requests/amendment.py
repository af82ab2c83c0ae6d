"""The form that amends the security list or the issuer's data (Annex 4)."""

from django.utils.translation import gettext_lazy as _

from exchange.web.forms import DayField, LineField
from listings.issuers.fields import COMPANY, DETAILS
from listings.requests import common_rows as common
from listings.requests.layout import (
    YES,
    Annex,
    Need,
    Page,
    When,
    ask,
    ask_each,
    derived,
    line,
    one_of,
    pdf,
    text,
    yes_or_no,
)
from listings.securities.forms import entry_fields

QUANTITY, OTHER_TERMS, OTHER_DATA = "quantity", "other-terms", "other-data"
OF_LIST: When = {"change": (QUANTITY, OTHER_TERMS)}

LIST_DATA = entry_fields(
    [
        *["name", "series_number", "ownership", "security_form", "isin", "ticker", "face_value", "quantity"],
        *["registration_day", "first_trading_day", "registration_price", "price_method", "issue_date"],
        *["maturity", "coupon_type", "coupon_rate", "rate_formula", "coupons_per_year", "first_coupon_date"],
        *["day_count", "outstanding"],
    ]
)
REFERENCE_DATA = entry_fields(["other_venues", "lei", "cfi", "fisn", "seniority"])
ISSUER_DATA = COMPANY | {"reporting_language": DETAILS["reporting_language"]}
NOTED_DATA = {
    "issuer_agency": line(_("Agency that rates the issuer")),
    "security_agency": line(_("Agency that rates the security")),
    "guarantor": line(_("Name, seat and rating of the guarantor")),
    "new_market_maker": line(_("New market maker")),
    "other_data": text(_("Other data")),
}
ONLY_CHANGES = _("Fill in only what changes.")

AMENDMENT = Annex(
    "XB Annex 4",
    _("Request to amend the security list and other data"),
    [
        Page(
            "change",
            _("Security and cause"),
            _("Part I"),
            [
                common.issuer_name(),
                derived(_("Registered seat"), lambda reading: reading.held("seat")),
                derived(_("LEI"), lambda reading: reading.held("lei")),
                common.listed_security(),
                ask(
                    "change",
                    one_of(
                        _("What changes?"),
                        [
                            (QUANTITY, _("The quantity falls, or rises with the same total face value")),
                            (OTHER_TERMS, _("Other data of the security list")),
                            (OTHER_DATA, _("Only the issuer's data or reference data")),
                        ],
                        help_text=_("A tap uses the simplified form instead."),
                    ),
                ),
                ask("cause", text(_("Cause of the change"))),
                ask("changed_on", DayField(label=_("Day on which it took effect")), clause="XB II 11.2"),
                ask("decision_number", line(_("Number of your decision"), required=False)),
                ask("decision_date", DayField(label=_("Date of your decision"), required=False)),
            ],
        ),
        Page(
            "list",
            _("List data"),
            _("Part I"),
            [
                ask(
                    "issuer_name",
                    LineField(label=_("Name of the issuer"), max_length=200),
                    OF_LIST,
                    need=Need.NOTHING,
                    amends=True,
                ),
                *ask_each(LIST_DATA, OF_LIST, need=Need.NOTHING, amends=True),
                derived(_("Total face value"), lambda reading: reading.terms.total_face_value, OF_LIST),
                derived(_("Term"), lambda reading: reading.terms.term, OF_LIST),
            ],
            ONLY_CHANGES,
        ),
        Page(
            "data",
            _("Other data"),
            _("Part II"),
            [
                *ask_each(ISSUER_DATA | REFERENCE_DATA, need=Need.NOTHING, amends=True),
                *ask_each(NOTED_DATA, need=Need.NOTHING),
            ],
            ONLY_CHANGES,
        ),
        Page(
            "attachments",
            _("Attachments"),
            _("Attachments 1 to 7"),
            [
                ask("decision", pdf(_("Your decision, or the company court's order")), clause="XB II 11.3"),
                ask(
                    "touches_keler",
                    yes_or_no(_("Does the change touch KELER's ISIN register or the security's deed?")),
                ),
                ask("keler_statement", pdf(_("KELER's statement")), {"touches_keler": (YES,)}),
                ask(
                    "face_value_change",
                    text(
                        _("Size, nature and handling of a change of face value"),
                        required=False,
                        help_text=_("Not applicable if it does not change, or if your decision says this."),
                    ),
                    OF_LIST,
                ),
                ask(
                    "cancellation",
                    pdf(_("Statement that securities were withdrawn or cancelled"), required=False),
                    {"change": (QUANTITY,)},
                ),
                ask("maker_contract", pdf(_("New market-making contract"), required=False)),
                ask(
                    "registration_documents",
                    pdf(_("Documents of the registration that the operator lacks"), required=False),
                    many=True,
                ),
                common.other_documents(),
            ],
        ),
        common.signature_page(_("Part III")),
    ],
)
