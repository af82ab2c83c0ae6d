"""What the operator already holds is filled in (XB II 5.4)."""

from datetime import date, timedelta

from exchange import clock
from exchange.accounts.models import Firm
from exchange.markets.parameters import bond_rules_on
from listings.documents.queries import usable_documents
from listings.issuers.fields import contact_fields
from listings.issuers.models import details_of
from listings.requests.common_rows import Basis
from listings.requests.layout import NO, NOT_APPLICABLE, YES
from listings.requests.models import FormKind, RequestDraft
from listings.requests.reading import ANNEXES, Reading


def known_answers(issuer: Firm, form: str) -> dict[str, str]:
    if form == FormKind.AMENDMENT:  # it shows what is held beside each row, and asks only for changes
        return {}
    held = {"language": issuer.language, **details_of(issuer)}
    known = {name: value or NOT_APPLICABLE for name, value in held.items()}
    if "operator_name" in held:
        for role in ("investor", "publisher"):
            pairs = zip(contact_fields("operator"), contact_fields(role), strict=True)
            known[f"{role}_is_same"] = YES if all(held.get(a) == held.get(b) for a, b in pairs) else NO
    listed = set(issuer.securities.values_list("isin", flat=True))
    if document := usable_documents(issuer).exclude(isin__in=listed).first():
        known |= {"basis": Basis.HELD_DOCUMENT, "held_document": document.reference}
    return {name: value for name, value in known.items() if name in ANNEXES[form].rows}


def reuse_company_extract(draft: RequestDraft) -> None:
    """That of the last request, while it is young enough (XB II 5.1)."""
    filed = RequestDraft.objects.filter(issuer=draft.issuer, form=FormKind.GENERAL, is_open=False).first()
    if draft.form != FormKind.GENERAL or filed is None:
        return
    reading, today = Reading.of(filed), clock.today()
    oldest = today - timedelta(days=bond_rules_on(today).oldest_company_extract)
    extract = reading.attachment("company_extract")
    if extract and reading.values.get("extract_date", date.min) >= oldest:
        extract.pk, extract.draft = None, draft
        extract.save(force_insert=True)
        draft.answers["extract_date"] = reading.answers["extract_date"]
        draft.save(update_fields=["answers"])
