"""What other subjects and the pages ask about documents."""

from datetime import datetime

from django.db.models import QuerySet

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.cases.queries import visible_cases
from listings.documents.models import DocumentType, InformationDocument, State


def usable_documents(*issuers: Firm) -> QuerySet[InformationDocument]:
    """The approved single and base documents, published or not, but not withdrawn. Newest first.

    They stay usable whatever becomes of a registration that names them (XB II 4.5).
    """
    return approved_documents().filter(party__in=issuers)


def approved_documents() -> QuerySet[InformationDocument]:
    standing = (State.APPROVED, State.PUBLISHED)
    return InformationDocument.objects.filter(amends=None, state__in=standing).order_by("-pk")


def own_documents(user: User) -> QuerySet[InformationDocument]:
    return usable_documents(*user.firms_as(Role.ISSUER))


def visible_documents(user: User) -> QuerySet[InformationDocument]:
    allowed = InformationDocument.objects.filter(pk__in=visible_cases(user).values("pk"))
    return allowed.select_related("party", "amends").order_by("-pk")


def publication_time(document: InformationDocument, *, isin: str) -> datetime | None:
    """When the document, and for a base document this series' first final terms too, had been published.

    None while either is missing (XB II 5.9).
    """
    if document.published_at is None or document.document_type != DocumentType.BASE:
        return document.published_at
    terms = document.final_terms.filter(isin=isin).first()
    return max(document.published_at, terms.published_at) if terms else None


def unpublished_supplements(document: InformationDocument) -> QuerySet[InformationDocument]:
    """Those that are approved, and that the issuer has yet to publish (XB II 4.12)."""
    return document.supplements.filter(state=State.APPROVED)
