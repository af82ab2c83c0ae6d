"""What an issuer does until its request is decided."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.cases.steps import take_step
from exchange.errors import Conflict, Refused
from listings.documents.checks import Inspection
from listings.documents.cross_references import cited_pages
from listings.documents.issuer_steps import file_document
from listings.documents.models import DocumentType, InformationDocument
from listings.issuers.fields import DETAILS, contact_fields
from listings.issuers.services import record_details
from listings.registration.checks import Check, case_of_document
from listings.registration.models import Filing, Purpose, Step
from listings.registration.proposals import filing_of
from listings.requests import drafts
from listings.requests.layout import YES
from listings.requests.models import RequestDraft
from listings.requests.reading import Reading


@transaction.atomic
def file_request(*, by: User, draft: RequestDraft, version: int | None = None) -> Filing:
    """A draft is filed once. Filing it again gives the same case."""
    by.require(Role.ISSUER, for_firm=draft.issuer)
    drafts.lock(draft)
    filing = filing_of(draft)
    if filing.pk is None:
        _file_version(filing, draft, Step.FILE, by=by, version=version)
    return filing


@transaction.atomic
def cure(filing: Filing, *, by: User, answer: str, version: int | None = None) -> None:
    drafts.lock(filing.form)
    _file_version(filing, filing.form, Step.CURE, by=by, version=version, note=answer)
    filing.drafts.all().delete()  # a refusal for want of this cure


@transaction.atomic
def withdraw(filing: Filing, *, by: User, note: str) -> None:
    take_step(filing, Step.WITHDRAW, by=by, note=note)
    filing.drafts.all().delete()
    drafts.set_open(filing.form, is_open=False)


def _file_version(
    filing: Filing, draft: RequestDraft, step: Step, *, by: User, version: int | None, note: str = ""
) -> None:
    if version not in (None, draft.version):
        message = _("%(name)s has changed the form since you checked it. Check it again.")
        raise Conflict(message % {"name": draft.changed_by})
    check = Check(draft, filing)
    reading = check.reading
    if obstacles := check.obstacles:
        first = obstacles[0]
        raise Refused(
            f"{reading.annex.rows[first.row].label}: {first.message}", clause=first.clause, field=first.row
        )
    if attached := reading.attachment("document"):
        filing.document = case_of_document(filing, attached) or _file_document(filing, reading, by=by)
    filing.unmet = [finding.requirement for finding in check.findings if finding.requirement]
    if filing.pk and reading.fingerprint != filing.current.fingerprint:
        filing.waivers = {}  # they were granted on other answers
    files = [each.file for each in reading.attachments]
    event = take_step(filing, step, by=by, note=note, files=files, changes={"answers": reading.fingerprint})
    filed = filing.versions.create(
        number=filing.versions.count() + 1,
        event=event,
        answers=reading.answers,
        fingerprint=reading.fingerprint,
    )
    filed.attachments.set(reading.attachments)
    draft.case, draft.is_open = filing, False
    draft.save(update_fields=["case", "is_open"])
    if filing.purpose != Purpose.AMENDMENT:  # whose data count only once they are approved
        record_details(filing.issuer, _details(reading), by=by)


def _file_document(filing: Filing, reading: Reading, *, by: User) -> InformationDocument:
    """Its approval is a case and a resolution of its own (XB II 4.2)."""
    [attached] = reading.files["document"]
    return file_document(
        by=by,
        issuer=filing.issuer,
        title=filing.name,
        document_type=DocumentType.SINGLE,
        security_type=filing.security_type,
        isin=filing.isin,
        file=attached.file,
        inspection=Inspection(attached.page_count, attached.searchable),
        pages=cited_pages(reading.values),
        approval_confidential="approval_confidential" in reading.values,
    )


def _details(reading: Reading) -> dict[str, Any]:
    details = {name: reading.values.get(name) for name in reading.rows if name in DETAILS}
    for role in ("investor", "publisher"):
        if reading.values.get(f"{role}_is_same") == YES:
            pairs = zip(contact_fields(role), contact_fields("operator"), strict=True)
            details |= {name: details[source] for name, source in pairs}
    return details
