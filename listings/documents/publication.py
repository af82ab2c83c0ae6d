"""The issuer publishes. Each publication posts "document.published" with the key of the document."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import override

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.cases.steps import take_step
from exchange.errors import Conflict, Refused
from exchange.files.models import StoredFile
from exchange.outbox import messages as outbox
from listings.disclosures.models import Category, Disclosure
from listings.disclosures.services import publish_file
from listings.documents.models import DocumentType, FinalTerms, InformationDocument, Step
from listings.securities.models import Security


@transaction.atomic
def publish_document(
    document: InformationDocument, *, by: User, issuer_site_link: str, supervisor_store_link: str
) -> None:
    """Takes no upload, because only the approved file may be published (XB II 4.8)."""
    if document.amends and document.amends.published_at is None:
        raise Refused(_("Publish the document that this supplements first."), clause="XB II 4.12")
    document.issuer_site_link, document.supervisor_store_link = issuer_site_link, supervisor_store_link
    document.published_at = clock.now()
    take_step(document, Step.PUBLISH, by=by, note=f"{issuer_site_link}\n{supervisor_store_link}")
    category = Category.SUPPLEMENT if document.amends else Category.INFORMATION_DOCUMENT
    document.disclosure = _publish(
        document,
        by=by,
        category=category,
        title=document.title,
        file=document.current.file,
        isin=document.isin,
    )
    document.save(update_fields=["disclosure"])


@transaction.atomic
def publish_final_terms(
    *,
    by: User,
    document: InformationDocument,
    isin: str,
    issue_starts: date,
    file: StoredFile,
    issuer_site_link: str,
    supervisor_store_link: str,
) -> FinalTerms:
    by.require(Role.ISSUER, for_firm=document.party)
    document = InformationDocument.objects.select_for_update(no_key=True).get(pk=document.pk)
    assert document.party
    if document.document_type != DocumentType.BASE or document.published_at is None:
        raise Refused(_("Final terms need a published base document."), clause="XB II 4.1", field="document")
    if issue_starts <= clock.today():
        raise Refused(
            _("Final terms are published before the day on which the issue starts."),
            clause="XB II 4.1",
            field="issue_starts",
        )
    if document.final_terms.filter(isin=isin, file__sha256=file.sha256).exists():
        raise Conflict(_("These final terms are published already."), field="file")
    with override(document.party.language):
        title = _("Final terms of %(isin)s under %(document)s") % {"isin": isin, "document": document.title}
    terms = document.final_terms.create(
        isin=isin,
        issue_starts=issue_starts,
        file=file,
        issuer_site_link=issuer_site_link,
        supervisor_store_link=supervisor_store_link,
        disclosure=_publish(
            document, by=by, category=Category.FINAL_TERMS, title=title, file=file, isin=isin
        ),
    )
    audit.record(
        "document.final-terms",
        f"case:{document.reference}",
        by=by,
        isin=isin,
        issue_starts=issue_starts,
        sha256=file.sha256,
    )
    return terms


def _publish(
    document: InformationDocument, *, by: User, category: Category, title: str, file: StoredFile, isin: str
) -> Disclosure:
    assert document.party
    security = Security.objects.filter(issuer=document.party, isin=isin).first()
    outbox.post("document.published", document=document.pk)
    return publish_file(
        by=by, issuer=document.party, security=security, category=category, title=title, file=file
    )
