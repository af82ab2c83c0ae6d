"""What an issuer does to have a document approved."""

from collections.abc import Mapping

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from exchange.accounts.models import Firm, User
from exchange.cases.queries import still_open
from exchange.cases.steps import locked, take_step
from exchange.errors import Conflict, Refused
from exchange.files.models import StoredFile
from exchange.markets.market import Market
from listings.documents import checks
from listings.documents.checks import Inspection
from listings.documents.models import (
    DocumentType,
    InformationDocument,
    Omission,
    OmissionGround,
    State,
    Step,
    SupplementOrder,
)

DOCUMENT, SUPPLEMENT = "document", "supplement"  # the keys of the two procedures


@transaction.atomic
def file_document(
    *,
    by: User,
    issuer: Firm,
    title: str,
    document_type: str,
    security_type: str,
    file: StoredFile,
    inspection: Inspection,
    pages: Mapping[str, int],
    isin: str = "",
    approval_confidential: bool = False,
) -> InformationDocument:
    """Open the case of a single or a base document, inside the caller's transaction if there is one.

    `file` is saved already, `inspection` comes from `checks.inspect`, and `pages` has a page by item.
    Any of `checks.findings` refuses the filing.
    """
    if isin and document_type == DocumentType.BASE:
        raise Refused(
            _("A base document has no ISIN. Each series gives its own in its final terms."),
            clause="XB II 4.1",
            field="isin",
        )
    document = InformationDocument(
        kind=DOCUMENT,
        market=Market.XBOND,
        party=issuer,
        title=title,
        document_type=document_type,
        security_type=security_type,
        isin=isin,
        approval_confidential=approval_confidential,
    )
    _file_version(document, Step.FILE, by=by, file=file, inspection=inspection, pages=pages)
    return document


@transaction.atomic
def file_supplement(
    *,
    by: User,
    amends: InformationDocument,
    title: str,
    reason: str,
    file: StoredFile,
    inspection: Inspection,
    pages: Mapping[str, int],
    approval_confidential: bool | None = None,
) -> InformationDocument:
    """Its approval names the document, so it is as confidential as that one's unless the issuer chooses."""
    if approval_confidential is None:
        approval_confidential = amends.approval_confidential
    if amends.approved_at is None or amends.amends or locked(amends).state == State.WITHDRAWN:
        raise Refused(_("Only an approved document can be supplemented."), clause="XB II 4.9", field="amends")
    supplement = InformationDocument(
        kind=SUPPLEMENT,
        market=amends.market,
        party=amends.party,
        title=title,
        amends=amends,
        document_type=DocumentType.SUPPLEMENT,
        security_type=amends.security_type,
        isin=amends.isin,
        approval_confidential=approval_confidential,
    )
    _file_version(supplement, Step.FILE, by=by, file=file, inspection=inspection, pages=pages, note=reason)
    return supplement


@transaction.atomic
def cure(
    document: InformationDocument,
    *,
    by: User,
    answer: str,
    pages: Mapping[str, int],
    file: StoredFile | None = None,
    inspection: Inspection | None = None,
) -> None:
    """Without a new file the last one stands, and so do its cross-references where none is given."""
    if file is None or inspection is None:
        last = document.current
        file, inspection, pages = (
            last.file,
            Inspection(last.page_count, searchable=True),
            {**last.pages, **pages},
        )
    _file_version(document, Step.CURE, by=by, file=file, inspection=inspection, pages=pages, note=answer)
    document.drafts.all().delete()  # a refusal for want of this cure


@transaction.atomic
def ask_to_omit(document: InformationDocument, *, by: User, item: str, ground: str, reasons: str) -> None:
    if document.omissions.filter(item=item).exclude(granted=False).exists():
        raise Conflict(_("You have already asked to leave this out."), field="item")
    omission = Omission(document=document, item=item, ground=ground, reasons=reasons)
    note = f"{omission}\n{OmissionGround(ground).label}\n{reasons}"
    take_step(document, Step.ASK_TO_OMIT, by=by, note=note, changes={"item": item, "ground": ground})
    omission.save()


@transaction.atomic
def withdraw(document: InformationDocument, *, by: User, note: str) -> None:
    """Possible until the publication. A document takes its supplements with it."""
    if refusal := bar_to_withdrawal(document):
        raise refusal
    _withdraw(document, by=by, note=note)
    pending = document.supplements.exclude(state__in=(State.REFUSED, State.WITHDRAWN))
    for supplement in pending.select_for_update(no_key=True):
        _withdraw(supplement, by=by, note=note)


def bar_to_withdrawal(document: InformationDocument) -> Refused | None:
    if document.amends and document.approved_at:
        return Refused(_("An approved supplement must be published."), clause="XB II 4.12")
    if SupplementOrder.objects.filter(supplement=document).exists():
        return Refused(_("A supplement that was ordered cannot be withdrawn."), clause="XB II 4.10")
    # A form that is open for a cure may replace its document, and is checked again when it comes back.
    relying = document.filings.filter(still_open() | Q(cleared_at__isnull=False), form__is_open=False)
    if filing := relying.first():
        message = _("The registration in case %(reference)s rests on this document.")
        return Refused(message % {"reference": filing.reference}, clause="XB II 3.2")
    return None


def _withdraw(document: InformationDocument, *, by: User, note: str) -> None:
    take_step(document, Step.WITHDRAW, by=by, note=note)
    document.drafts.all().delete()


def _file_version(
    document: InformationDocument,
    step: Step,
    *,
    by: User,
    file: StoredFile,
    inspection: Inspection,
    pages: Mapping[str, int],
    note: str = "",
) -> None:
    items = document.items
    required = [] if document.amends else items  # a supplement cites only what it changes
    checks.refuse_any(checks.findings(inspection, pages, required, items))
    cited = {item.number: pages[item.number] for item in items if item.number in pages}
    if not cited:
        raise Refused(_("Give the page of each item that the supplement changes."), clause=checks.CLAUSE)
    take_step(document, step, by=by, note=note, files=[file], changes={"pages": cited})
    document.versions.create(
        number=document.versions.count() + 1, file=file, page_count=inspection.page_count, pages=cited
    )
