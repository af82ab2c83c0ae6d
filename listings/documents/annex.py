"""What an information document must contain (XB Annex 1)."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Item:
    number: str
    title: StrOrPromise
    parts: Mapping[str, StrOrPromise] = field(default_factory=dict)  # by the annex's letter
    summary: StrOrPromise = ""  # what the annex asks for outside its lettered parts

    def __str__(self) -> str:
        return f"{self.number}. {self.title}"


ITEMS = (
    Item(
        "1",
        _("Responsible persons"),
        summary=_(
            "The officers who answer for the document, and their statement that it is true and leaves "
            "out nothing important."
        ),
    ),
    Item(
        "2",
        _("Auditors"),
        summary=_("The auditors of the periods covered, and the reason for any change of auditor."),
    ),
    Item(
        "3",
        _("Risks and their management"),
        {
            "a": _("Commitments or unexpected events likely to affect this year's prospects"),
            "b": _("Governmental, economic, fiscal, monetary or political factors that affect the business"),
        },
        _("The risks that bear directly on the issuer and its ability to pay, and how it manages them."),
    ),
    Item(
        "4",
        _("The company"),
        {
            "a.i": _("Its name, and the important changes of the past year"),
            "a.ii": _("Place and number of registration"),
            "a.iii": _("Date of registration, and its term if it has one"),
            "a.iv": _("Seat, legal form, governing law, country, address and telephone number"),
            "a.v": _("Owner and beneficial owner"),
            "b.i": _("The group and its significant subsidiaries"),
            "b.ii": _("Organisation chart"),
            "c": _("Number of employees at the end of the period"),
        },
    ),
    Item(
        "5",
        _("Its business"),
        {
            "a": _("How the company operates"),
            "b": _("Main activities, products and services"),
            "c": _("Main markets, turnover by activity and region, and competitive position"),
            "d": _("Strategic partners"),
            "e": _("Business strategy"),
        },
    ),
    Item(
        "6",
        _("Management's review of the last year"),
        {
            "a": _("Factors that significantly affected the operating result"),
            "b": _("Revenue"),
            "c": _("Operating expenses"),
            "d": _("Operating result and EBITDA"),
            "e": _("Financial result"),
            "f": _("Result after tax"),
            "g": _("Fixed assets"),
            "h": _("Current assets"),
            "i": _("Equity and liabilities"),
            "j": _("Cash flow"),
            "k": _("Existing, current and planned investments"),
            "l": _("Short-term and long-term funding: equity, loans and subsidies"),
        },
    ),
    Item(
        "7",
        _("Owners, officers and staff"),
        {
            "a": _(
                "Board members and key staff, professional proceedings against them in the last 3 "
                "years, and holders of more than 5 per cent"
            ),
            "b": _("Whether those holders have different voting rights"),
        },
    ),
    Item(
        "8",
        _("Audited financials"),
        {
            "a": _(
                "The last year's audited accounts, consolidated if there are such, with the auditor's report"
            ),
            "b": _("Any quarterly or half-yearly figures published since"),
        },
    ),
    Item(
        "9",
        _("Proceedings"),
        summary=_(
            "Pending court, arbitration or official proceedings worth more than 10 per cent of equity."
        ),
    ),
    Item(
        "10",
        _("Material contracts"),
        summary=_("Important contracts outside the ordinary course of business."),
    ),
    Item(
        "11",
        _("Purpose of the issue and cover"),
        summary=_("What the proceeds are for, and the funds from which the debt is to be paid."),
    ),
    Item("12", _("Other key information")),
    Item(
        "13",
        _("Terms of the security"),
        {
            "a": _("Total amount of the issue"),
            "b": _("Denominations"),
            "c": _("Number of securities"),
            "d": _("Term and maturity"),
            "e": _("Interest and other returns"),
            "f": _("Manner and place of the issue, and the law that governs it and the security"),
            "g": _("ISIN of the series"),
            "h": _("The rights attached, their exercise, and any limit on them or on transfer"),
            "i": _("The decisions and permits under which it is issued"),
            "j": _("Regulated or equivalent markets on which it trades"),
        },
    ),
    Item(
        "14",
        _("Documents on display"),
        {
            "a": _("Deed of foundation and articles"),
            "b": _("The previous year's financial information, of the subsidiaries too"),
        },
        _("Where these can be inspected."),
    ),
    Item(
        "15",
        _("Mandatory warnings and statements of responsibility"),
        {
            "a": _(
                "A prominent warning that this is no prospectus, that neither the supervisor nor the "
                "operator has verified it, and that the risk is therefore greater"
            ),
            "b": _(
                "If the issuer alone is liable, a prominent warning at the front that this makes the "
                "security especially risky"
            ),
            "c": _("Name, role and seat of each liable person, together covering the whole document"),
            "d": _("A separately signed statement of responsibility from each of them"),
            "e": _(
                "That their liability lasts five years from publication, and cannot be excluded or limited"
            ),
        },
        _("No summary is needed. A financial forecast may appear only if it is audited."),
    ),
)


def required_items(*, government: bool, base: bool) -> list[Item]:
    """A base document leaves the security's terms to its final terms (XB Annex 1, point 16)."""
    items = [item for item in ITEMS if not government or item.number in ("1", "13")]
    return [item for item in items if not (base and item.number == "13")]


def headings(items: list[Item]) -> dict[str, str]:
    """The name of each item and of each of its parts, by a code such as "6" or "6.d"."""
    found = {}
    for item in items:
        found[item.number] = str(item)
        for letter, text in item.parts.items():
            found[f"{item.number}.{letter}"] = f"{item.number}.{letter} {text}"
    return found
