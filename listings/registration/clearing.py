"""From the approval to the start of trading: the ways to meet each condition, and what then follows."""

from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import override

from exchange import clock
from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.cases.steps import copy_deadline, locked, take_step
from exchange.errors import Conflict, Refused
from exchange.files.models import StoredFile
from exchange.outbox import messages as outbox
from listings.disclosures import services as disclosures
from listings.disclosures.categories import Category
from listings.disclosures.models import Disclosure
from listings.documents.models import InformationDocument
from listings.documents.publication import publish_document
from listings.registration.conditions import conditions_of, fulfilments
from listings.registration.models import AWAITING_CONDITIONS, Filing, Purpose, Requirement, Step
from listings.requests.common_rows import Basis
from listings.requests.uploads import Examination
from listings.securities.models import versions_on
from listings.securities.services import amend_security

INTRODUCTIONS = {
    Requirement.LANGUAGE: ("language_notice", Category.REPORTING_LANGUAGE),
    Requirement.INVESTOR_CONTACT: ("contact_notice", Category.INVESTOR_CONTACT),
}


def outstanding(filing: Filing) -> set[Requirement]:
    return {key for key, met_at in fulfilments(filing) if met_at is None}


def can_publish(filing: Filing) -> bool:
    if filing.basis == Basis.PROSPECTUS:
        return filing.prospectus_published_at is None
    return filing.document is not None and filing.document.published_at is None


def is_ready(filing: Filing) -> bool:
    listed = filing.security is not None and not filing.security.delisted
    return listed and all(condition.is_met for condition in conditions_of(filing))


@transaction.atomic
def publish(filing: Filing, *, by: User, issuer_site_link: str, supervisor_store_link: str) -> None:
    """Takes no upload, because only the file that was approved or licensed may be published (XB II 4.8)."""
    if not can_publish(filing):
        raise Conflict(_("There is no document left to publish."), clause="XB II 5.9")
    if filing.document:
        document = locked(filing.document)
        assert isinstance(document, InformationDocument)
        publish_document(
            document, by=by, issuer_site_link=issuer_site_link, supervisor_store_link=supervisor_store_link
        )
        filing.document = document
    else:
        filing.prospectus_published_at = clock.now()
        attached = filing.current.attachments.filter(row__in=["prospectus", "final_terms"])
        files = [each.file for each in attached]
        _disclose(filing, Category.INFORMATION_DOCUMENT, by=by, title=filing.name, files=files)
    take_step(filing, Step.PUBLISH, by=by, note=f"{issuer_site_link}\n{supervisor_store_link}")
    clear_if_ready(filing)


@transaction.atomic
def prove(filing: Filing, *, by: User, keler_statement: StoredFile, examination: Examination) -> None:
    if filing.keler_at:
        raise Conflict(_("The operator already holds KELER's statement."), clause="XB II 3.4")
    filing.keler_statement = examination.attach(filing.form, "keler_statement", keler_statement)
    filing.keler_at = clock.now()
    take_step(filing, Step.PROVE, by=by, files=[keler_statement])
    clear_if_ready(filing)


@transaction.atomic
def introduce(filing: Filing, *, by: User, **notices: str) -> None:
    if not (due := [INTRODUCTIONS[key] for key in INTRODUCTIONS if key in outstanding(filing)]):
        raise Conflict(_("There is no notice left to publish."), clause="XB II 5.15")
    for name, category in due:
        with override(filing.issuer.language):
            _disclose(filing, category, by=by, title=str(category.label), body=notices[name])
    take_step(filing, Step.INTRODUCE, by=by)
    clear_if_ready(filing)


def _disclose(
    filing: Filing, category: Category, *, by: User, title: str, body: str = "", **more: Any
) -> None:
    language = filing.issuer.language
    content: dict[str, Any] = {f"title_{language}": title, f"body_{language}": body, **more}
    securities = [filing.security] if filing.security else []
    disclosures.publish(by=by, issuer=filing.issuer, category=category, securities=securities, **content)


@transaction.atomic
def clear_if_ready(filing: Filing) -> None:
    if is_ready(filing):
        clear(filing, by=None)
    else:
        copy_deadline(filing)


@transaction.atomic
def clear(filing: Filing, *, by: User | None) -> None:
    if not is_ready(filing):
        raise Refused(_("Not every condition for trading was met in time."), clause="XB II 3.4")
    assert filing.security
    filing.cleared_at = clock.now()
    take_step(filing, Step.CLEAR, by=by)
    filing.drafts.all().delete()  # a new first trading day is no longer needed
    if filing.purpose == Purpose.TAP:
        _add_pieces(filing)
    else:
        amend_security(filing.security, by=None, cleared=True)
    audit.record("registration.cleared", f"case:{filing.reference}", by=None)
    outbox.post("registration.cleared", filing=filing.pk)


def _add_pieces(tap: Filing) -> None:
    """From their first trading day, and also to any quantity that is already decided for a later day."""
    assert tap.security
    assert tap.first_trading_day
    first, resolution = max(tap.first_trading_day, clock.today()), tap.resolutions.first()
    later = tap.security.versions.filter(effective_from__gt=first)
    for day in sorted({first, *(each.effective_from for each in later if "quantity" in each.changed)})[::-1]:
        quantity = (versions_on(day).get(security=tap.security).quantity or 0) + (tap.quantity or 0)
        amend_security(tap.security, by=None, effective_from=day, resolution=resolution, quantity=quantity)


def after_disclosure(disclosure: int) -> None:
    """Documents, final terms and notices all come out as disclosures."""
    _review(party=Disclosure.objects.get(pk=disclosure).issuer)


def after_list_change(security: int, fields: str) -> None:
    if "first_trading_day" in fields or "registration_day" in fields:
        _review(security=security)


def after_calendar_change() -> None:
    _review()


def _review(**which: Any) -> None:
    for waiting in Filing.objects.filter(state__in=AWAITING_CONDITIONS, **which):
        filing = locked(waiting)
        if isinstance(filing, Filing) and filing.state in AWAITING_CONDITIONS:
            clear_if_ready(filing)
