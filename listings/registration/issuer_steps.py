"""What an issuer does in a registration."""

from datetime import date
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.files.models import StoredFile
from exchange.markets.market import Market
from listings.disclosures.models import Category
from listings.disclosures.services import publish_file
from listings.registration.deadlines import publication_deadline
from listings.registration.models import Filing, State, Step
from listings.securities.services import amend_security, check_not_listed


@transaction.atomic
def file_request(
    *,
    by: User,
    issuer: Firm,
    document: StoredFile,
    document_approval_confidential: bool = False,
    requested_first_trading_day: date | None = None,
    **terms: Any,
) -> Filing:
    filing = Filing(
        market=Market.XBOND,
        party=issuer,
        document=document,
        document_approval_confidential=document_approval_confidential,
        requested_first_trading_day=requested_first_trading_day,
    )
    _set_terms(filing, terms)
    take_step(filing, Step.FILE, by=by, files=[document], changes=filing.terms)
    return filing


@transaction.atomic
def cure(filing: Filing, *, by: User, answer: str, document: StoredFile | None = None, **terms: Any) -> None:
    changed = {name: value for name, value in terms.items() if value != filing.terms[name]}
    _set_terms(filing, changed)
    filing.document = document or filing.document
    take_step(filing, Step.CURE, by=by, note=answer, files=[document] if document else [], changes=changed)
    filing.drafts.all().delete()  # a refusal for want of this cure


@transaction.atomic
def withdraw(filing: Filing, *, by: User, note: str) -> None:
    take_step(filing, Step.WITHDRAW, by=by, note=note)
    filing.drafts.all().delete()


@transaction.atomic
def publish_document(filing: Filing, *, by: User, issuer_site_link: str, supervisor_store_link: str) -> None:
    """Takes no upload, because only the approved file may be published (XB II 4.8)."""
    filing.issuer_site_link, filing.supervisor_store_link = issuer_site_link, supervisor_store_link
    take_step(filing, Step.PUBLISH, by=by, note=f"{issuer_site_link}\n{supervisor_store_link}")
    assert filing.security
    if publication_deadline(filing, filing.security.first_trading_day).has_passed:
        raise Refused(
            _("It is too late for the first trading day that was set. Ask the listing desk for a later one."),
            clause="XB II 5.9",
        )
    filing.drafts.all().delete()
    assert filing.party
    publish_file(
        by=by,
        issuer=filing.party,
        security=filing.security,
        category=Category.INFORMATION_DOCUMENT,
        title=filing.name,
        file=filing.document,
    )
    amend_security(filing.security, by=by, cleared=True)


def _set_terms(filing: Filing, terms: dict[str, Any]) -> None:
    for name, value in terms.items():
        setattr(filing, name, value)
    filing.title = filing.name
    if filing.maturity and filing.issue_date and filing.maturity <= max(filing.issue_date, clock.today()):
        raise Refused(_("Maturity must be in the future, and after the issue date."), field="maturity")
    check_not_listed(isin=filing.isin, ticker=filing.ticker)
    # Only this issuer's own: another's request is confidential, and must not show even as a refusal.
    pending = Filing.objects.filter(party=filing.party, isin=filing.isin).exclude(pk=filing.pk)
    if twin := pending.exclude(state__in=[State.REFUSED, State.WITHDRAWN]).first():
        raise Refused(_("You have already filed for this ISIN, in case %s.") % twin.reference, field="isin")
