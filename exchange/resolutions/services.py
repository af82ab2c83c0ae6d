"""One officer drafts a resolution, and another signs it (XB I 10.2)."""

import hashlib
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from exchange import clock
from exchange.accounts import firms
from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.cases.models import Case
from exchange.cases.steps import take_step
from exchange.db.counters import next_number
from exchange.errors import NotAllowed
from exchange.interests.services import check_impartial
from exchange.markets.market import Market
from exchange.outbox import messages as outbox
from exchange.resolutions.models import Draft, Resolution

SIGN = "sign"
RETURN_DRAFT = "return-draft"


def draft_resolution(
    case: Case,
    *,
    by: User,
    title: StrOrPromise,
    template: str,
    subject: object = None,
    confidential: bool = False,
    delay: timedelta | None = None,
    hides_party: bool = False,
    **context: object,
) -> Draft:
    """Word a resolution in the party's language (XB I 8). Call it with the step that drafts it.

    One that `hides_party` is in the operator's language, which gives no hint of who the party is.
    """
    check_impartial(by, case.party)
    language = (case.party if case.party and not hides_party else firms.operator()).language
    with translation.override(language):
        return Draft.objects.create(
            case=case,
            title=f"{title}: {subject or case.title}",
            body=render_to_string(template, {"case": case, "operator": settings.OPERATOR_NAME, **context}),
            language=language,
            confidential=confidential,
            delay=delay,
            drafted_by=by,
        )


@transaction.atomic
def sign_drafts(case: Case, *, by: User) -> list[Resolution]:
    drafts = list(case.drafts.all())
    if any(draft.drafted_by == by for draft in drafts):
        raise NotAllowed(_("You drafted this resolution, so someone else must sign it."), clause="XB I 10.2")
    for person in {by, *(draft.drafted_by for draft in drafts)}:  # it may have been declared since the draft
        check_impartial(person, case.party)
    take_step(case, SIGN, by=by)
    case.drafts.all().delete()
    return [_issue(draft, signatory=by) for draft in drafts]


@transaction.atomic
def return_drafts(case: Case, *, by: User, note: str) -> None:
    take_step(case, RETURN_DRAFT, by=by, note=note)
    case.drafts.all().delete()


def _issue(draft: Draft, *, signatory: User) -> Resolution:
    signed_at = clock.now()
    series = f"{Market(draft.case.market).label}/{signed_at.year}"
    # B for "bizalmas": a series of its own, so that no gap in the public one betrays a confidential case.
    # K for "késleltetett": likewise, so that none betrays a trade that is not yet public.
    prefix = "B-" if draft.confidential else "K-" if draft.delay else ""
    number = f"{prefix}{next_number(f'resolution {prefix}{series}')}/{series}"
    resolution = Resolution.objects.create(
        case=draft.case,
        market=draft.case.market,
        number=number,
        slug=slugify(number.replace("/", "-")),
        title=draft.title,
        body=draft.body,
        language=draft.language,
        confidential=draft.confidential,
        drafted_by=draft.drafted_by,
        signed_by=signatory,
        signed_at=signed_at,
        withheld_until=signed_at + draft.delay if draft.delay else None,
    )
    text = hashlib.sha256(resolution.body.encode()).hexdigest()
    audit.record("resolution.signed", resolution, by=signatory, number=number, title=draft.title, text=text)
    outbox.post("resolution.signed", resolution=resolution.pk)
    return resolution
