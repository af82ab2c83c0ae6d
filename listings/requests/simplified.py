"""The simplified form (Annex 3). A further series also gives the data that its entry on the list needs."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.web.forms import CountField, DayField
from listings.issuers.fields import COMPANY
from listings.requests import common_rows as common
from listings.requests.common_rows import Basis
from listings.requests.layout import Annex, Page, When, ask, declaration, derived, line, one_of, text

TAP, FURTHER_SERIES = "tap", "further-series"
OF_TAP: When = {"purpose": (TAP,)}
OF_SERIES: When = {"purpose": (FURTHER_SERIES,)}


def _new_total(reading: Any) -> object:
    security, pieces = reading.security, reading.values.get("tap_quantity")
    if security and pieces and security.face_value:
        return security.face_value * ((security.quantity or 0) + pieces)
    return None


def _approval_number(reading: Any) -> object:
    resolution = reading.document and reading.document.resolutions.last()
    return resolution.number if resolution else None


SIMPLIFIED = Annex(
    "XB Annex 3",
    _("Request to register a debt series on XBond by the simplified procedure"),
    [
        Page(
            "issuer",
            _("Issuer and purpose"),
            _("Part I"),
            [
                ask(
                    "purpose",
                    one_of(
                        _("What do you want to register?"),
                        [
                            (TAP, _("A tap: more pieces of a listed series")),
                            (FURTHER_SERIES, _("A further series of a programme or of repeated issues")),
                        ],
                    ),
                    clause="XB II 5.24",
                ),
                common.listed_security(OF_TAP),
                common.security_type(OF_SERIES),
                common.issuer_name(),
                ask("seat", COMPANY["seat"]),
                ask("language", COMPANY["language"]),
                ask("decision_number", line(_("Number of your decision on the issue"))),
            ],
        ),
        Page(
            "tap",
            _("Tap"),
            _("Part I"),
            [
                derived(
                    _("Face value of one piece"),
                    lambda reading: reading.security and reading.security.face_value,
                    OF_TAP,
                ),
                ask("tranche", line(_("Series and tranche number")), OF_TAP),
                ask("tap_decision_date", DayField(label=_("Day on which the tap was decided")), OF_TAP),
                ask("tap_date", DayField(label=_("Day of the tap")), OF_TAP),
                ask("tap_quantity", CountField(label=_("New pieces")), OF_TAP),
                derived(_("New total face value"), _new_total, OF_TAP),
            ],
        ),
        Page("series", _("Series"), _("Part I"), list(common.series_rows(OF_SERIES))),
        Page(
            "trading",
            _("Days and price"),
            _("Part I"),
            [common.first_trading_day(), *common.price_rows(OF_SERIES), *common.reference_rows(OF_SERIES)],
        ),
        Page(
            "document",
            _("Document"),
            _("Attachments 1 to 4"),
            [
                *common.document_rows([basis for basis in Basis if basis != Basis.NEW_DOCUMENT]),
                derived(
                    _("Resolution that approved the document"),
                    _approval_number,
                    {"basis": (Basis.HELD_DOCUMENT,)},
                ),
                ask(
                    "document_changes",
                    text(
                        _("What in the document needs amending, and what else the operator should know"),
                        required=False,
                    ),
                ),
            ],
        ),
        Page(
            "attachments",
            _("Attachments"),
            _("Attachments 5 to 7"),
            [
                *common.keler_rows(),
                ask(
                    "complies",
                    declaration(_("We warrant that we and the security always meet the rules and the law.")),
                ),
                common.other_documents(),
                common.waiver_request(),
            ],
        ),
        common.signature_page(_("Part II")),
    ],
)
