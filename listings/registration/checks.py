"""The check before filing. Filing applies the very same one."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from django.urls import reverse
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.calendar.models import current_calendar
from exchange.cases.deadlines import Deadline
from exchange.web.formats import format_day
from listings.bonds.terms import CouponType
from listings.documents import checks as document_checks
from listings.documents.cross_references import cited_pages
from listings.documents.models import DocumentType, InformationDocument, items_for
from listings.documents.models import State as DocumentState
from listings.registration.amendment_checks import amendment_findings, time_limit
from listings.registration.conditions import conditions_of, earliest_first_trading_day, published_at
from listings.registration.findings import Finding, Severity, warning
from listings.registration.models import Days, Filing, Purpose
from listings.registration.proposals import filing_of, propose
from listings.registration.series_checks import series_findings
from listings.requests.common_rows import EXEMPT, Basis
from listings.requests.layout import SIGNED_FORM
from listings.requests.models import Attachment, FormKind, RequestDraft, Signature
from listings.requests.reading import Reading
from listings.securities.choices import Kind

ENDED = (DocumentState.REFUSED, DocumentState.WITHDRAWN)


@dataclass(frozen=True)
class Timetable:
    earliest: date  # if the operator decides at once
    certain: date  # if it takes all the time that it has, and asks for no cure
    decision_by: date
    deadlines: list[Deadline]  # for the earliest day


@dataclass(frozen=True)
class Entry:
    """A finding, with where to put it right."""

    finding: Finding
    label: StrOrPromise
    url: str


class Check:
    def __init__(self, draft: RequestDraft, filing: Filing | None = None) -> None:
        self.draft, self.reading, self.filing = draft, Reading.of(draft), filing or filing_of(draft)
        propose(self.filing, self.reading)

    @cached_property
    def findings(self) -> list[Finding]:
        """The gravest first, then in the order of the form."""
        reading, rows = self.reading, list(self.reading.annex.rows)
        found = [
            Finding(name, message, reading.rows[name].clause or reading.annex.clause)
            for name, message in (reading.missing | reading.invalid).items()
        ]
        unanswered = {finding.row for finding in found}
        found += [finding for finding in self._on_the_merits() if finding.row not in unanswered]
        return sorted(found, key=lambda each: (Severity.values.index(each.severity), rows.index(each.row)))

    @property
    def obstacles(self) -> list[Finding]:
        """A condition that may be waived bars the filing only until a waiver is asked for."""
        passable = [
            Severity.WARNING,
            *([Severity.WAIVABLE] if "waiver_reasons" in self.reading.values else []),
        ]
        return [finding for finding in self.findings if finding.severity not in passable]

    @property
    def entries(self) -> list[Entry]:
        rows = self.reading.annex.rows
        return [Entry(each, rows[each.row].label, self._url_of(each.row)) for each in self.findings]

    def _url_of(self, row: str) -> str:
        page = self.reading.annex.page_of(row)
        return f"{reverse('request-page', args=[self.draft.key, page.key])}#row-{row}"

    @property
    def time_limit(self) -> Deadline | None:
        return time_limit(self.filing, self.reading) if self.filing.purpose == Purpose.AMENDMENT else None

    @cached_property
    def timetable(self) -> Timetable | None:
        filing, calendar = self.filing, current_calendar()
        if filing.purpose == Purpose.AMENDMENT:
            return None
        decision_by = filing.rules.registration_review.end(clock.today(), calendar)
        if filing.basis == Basis.NEW_DOCUMENT:
            decision_by = max(decision_by, filing.rules.document_review.end(clock.today(), calendar))
        earliest = earliest_first_trading_day(filing)
        open_conditions = [
            each for each in conditions_of(filing, Days(earliest, earliest)) if not each.is_met
        ]
        deadlines = sorted((each.deadline for each in open_conditions), key=lambda each: each.day)
        return Timetable(
            earliest, earliest_first_trading_day(filing, decided_on=decision_by), decision_by, deadlines
        )

    def _on_the_merits(self) -> Iterator[Finding]:
        yield from self._signatures()
        if self.filing.purpose == Purpose.AMENDMENT:
            yield from amendment_findings(self.filing, self.reading)
            return
        if self.filing.purpose == Purpose.TAP:
            yield from self._tap()
        elif "isin" in self.reading.rows:
            yield from series_findings(self.filing, self.reading)
        yield from self._document()
        yield from self._days()
        is_unconfirmed = "accrued_interest_supplied" not in self.reading.values
        if self.filing.keler_statement and self.filing.coupon_type != CouponType.DISCOUNT and is_unconfirmed:
            message = _("For paper with a coupon, the statement must say this.")
            yield Finding("accrued_interest_supplied", message, "XB II 3.4")

    def _signatures(self) -> Iterator[Finding]:
        signed = self.reading.attachment(SIGNED_FORM)
        if signed and signed.fingerprint != self.reading.fingerprint:
            message = _("The answers have changed since this was printed. Print, sign and upload it again.")
            yield Finding(SIGNED_FORM, message, "XB II 5.2")
        for each in self.reading.attachments:
            if each.signature not in (Signature.NONE, Signature.INTACT):
                yield warning(each.row, f"{each.file.name}: {each.get_signature_display()}", "XB II 5.2")

    def _tap(self) -> Iterator[Finding]:
        decided, issued = self.reading.values.get("tap_decision_date"), self.filing.issue_date
        if decided and decided > min(clock.today(), issued or decided):
            message = _("The decision cannot be in the future, or later than the issue.")
            yield Finding("tap_decision_date", message, "XB Annex 3")
        if (listed := self.filing.security) and issued and issued < (listed.issue_date or issued):
            yield Finding("tap_date", _("A tap cannot be earlier than the series' issue."), "XB II 5.24")

    def _document(self) -> Iterator[Finding]:
        filing, reading = self.filing, self.reading
        if filing.basis == Basis.PROSPECTUS and filing.security_type == Kind.GOVERNMENT:
            message = _("A government security needs an information document, or an exemption.")
            yield Finding("basis", message, "XB II 3.2 B")
        for name in ("prospectus", "final_terms"):
            if (attached := reading.attachment(name)) and not attached.searchable:
                message = _(
                    "The file has no searchable text, and looks like a scan. Export it from the original."
                )
                yield Finding(name, message, "XB II 5.9")
        if new := reading.attachment("document"):
            yield from self._new_document(new)
        if (held := reading.document) is None:
            return
        if held.security_type != filing.security_type or held.isin not in ("", filing.isin):
            yield Finding("held_document", _("This document is for another security."), "XB II 3.2")
        elif not held.is_approved:
            message = _("The request cannot be approved until this document is.")
            yield warning("held_document", message, "XB II 3.2")
        elif (
            held.document_type == DocumentType.BASE and not held.final_terms.filter(isin=filing.isin).exists()
        ):
            message = _("Publish this series' final terms, under Documents, before the issue starts.")
            yield warning("held_document", message, "XB II 4.1")

    def _new_document(self, attached: Attachment) -> Iterator[Finding]:
        earlier = self.filing.document
        is_pending = earlier and earlier.approved_at is None and earlier.state not in ENDED
        if earlier and is_pending and not case_of_document(self.filing, attached):
            message = _("Your document has a case of its own, %s. Send a new version there, or withdraw it.")
            yield Finding("document", message % earlier.reference, "XB II 4.7")
        items = items_for(DocumentType.SINGLE, self.filing.security_type)
        inspection = document_checks.Inspection(attached.page_count, attached.searchable)
        for found in document_checks.findings(inspection, cited_pages(self.reading.values), [], items):
            yield Finding("document" if found.field == "file" else found.field, found.message, found.clause)

    def _days(self) -> Iterator[Finding]:
        filing, row = self.filing, "first_trading_day"
        first, registration = filing.requested_first_trading_day, filing.requested_registration_day
        if not (first and registration and self.timetable):
            return
        calendar, limit = current_calendar(), filing.rules.latest_first_trading_day
        if not calendar.is_trading_day(first):
            yield Finding(row, _("%s is not a trading day.") % format_day(first), "XB II 5.13")
        elif not registration <= first <= registration + timedelta(days=limit):
            message = _("Trading starts on the registration day or within %d days of it.")
            yield Finding(row, message % limit, "XB II 5.13")
        elif filing.maturity and first >= filing.maturity:
            yield Finding(row, _("The security matures on %s.") % format_day(filing.maturity), "XB II 13.4")
        elif first < self.timetable.earliest:
            message = _("This day is out of reach, so the operator will set a later one. The earliest is %s.")
            yield warning(row, message % format_day(self.timetable.earliest), "XB II 5.9")
        elif self.reading.form == FormKind.SIMPLIFIED and filing.basis not in EXEMPT:
            advised = calendar.add_trading_days(first, -filing.rules.simplified_publication_lead)
            if clock.day_of(published_at(filing) or clock.now()) > advised:
                message = _("The form asks for publication by %s. Trading can start all the same.")
                yield warning(row, message % format_day(advised), "XB Annex 3")


def case_of_document(filing: Filing, attached: Attachment) -> InformationDocument | None:
    """The case that an earlier version of the request opened for this very file, unless it has failed."""
    document = filing.document
    if document is None or document.state in ENDED:
        return None
    return document if document.versions.filter(file__sha256=attached.file.sha256).exists() else None
