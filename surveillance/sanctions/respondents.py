"""Answers that no role or open step covers: a trader's in their own case, and any party's late one.

A procedure shows its cases to a role at a firm. A trader's colleagues hold the same role, so the trader's
procedure admits only the firm's administrator, and the trader is let in here, as a person.
"""

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils import translation

from exchange.accounts.models import User
from exchange.cases.forms import StepForm
from exchange.cases.letters import STEP_LETTER
from exchange.cases.models import CaseEvent
from exchange.cases.procedure import Transition, deadlines_of, procedure_of
from exchange.cases.queries import timeline
from exchange.cases.steps import locked, not_now
from exchange.cases.submissions import stored_arguments
from exchange.files.models import StoredFile
from exchange.mail.letters import absolute_url, send_letter
from surveillance.sanctions.answers import may_answer_late
from surveillance.sanctions.models import ANSWERED_BY, Sanction, Step

ANSWERS = (Step.COMMENT, Step.ASK_FOR_MEETING, Step.ANSWER_LATE)


def cases_against(user: User) -> QuerySet[Sanction]:
    """Those against this person, or against a firm that they answer for."""
    whose = Q(trader=user)
    for kind, role in ANSWERED_BY.items():
        whose |= Q(kind=kind, party__in=user.firms_as(role))
    known = Exists(CaseEvent.objects.filter(case=OuterRef("pk"), internal=False))
    return Sanction.objects.filter(whose, known).select_related("party", "trader").order_by("-pk")


def case_against(user: User, reference: str) -> Sanction:
    """Whatever links to it then leads to a page that this person may open."""
    sanction = get_object_or_404(cases_against(user), reference=reference)
    sanction.page = page_of(sanction, user)
    return sanction


def file_of(user: User, reference: str, token: str) -> StoredFile:
    sanction = case_against(user, reference)
    filed = Q(pk__in=timeline(sanction, user).values("files"))
    printed = Q(pk__in=sanction.resolutions.values("printout__file"))
    return get_object_or_404(StoredFile.objects.filter(filed | printed), token=token)


def page_of(sanction: Sanction, user: User) -> str:
    if user.may_act(ANSWERED_BY[sanction.kind], for_firm=sanction.party):
        return sanction.get_absolute_url()
    return reverse("own-sanction", args=[sanction.reference])


def answer_step(sanction: Sanction, key: str) -> Transition:
    if key not in ANSWERS:
        raise Http404
    return procedure_of(sanction).steps[key]


def open_answers(sanction: Sanction) -> dict[str, Transition]:
    steps: dict[str, Transition] = {key: answer_step(sanction, key) for key in ANSWERS}
    if may_answer_late(sanction):
        return {Step.ANSWER_LATE: steps[Step.ANSWER_LATE]}
    return {
        key: step for key, step in steps.items() if sanction.state in step.sources and step.offered(sanction)
    }


def answer(key: str, form: StepForm) -> Sanction:
    """Gives the case that holds the answer, which for a late one is new."""
    step = answer_step(form.case, key)
    with stored_arguments(form) as arguments:
        sanction = locked(form.case)
        if key != Step.ANSWER_LATE and sanction.state not in step.sources:
            raise not_now(sanction, form.user)
        holder = step.service(sanction, by=form.user, **arguments) or sanction
    assert isinstance(holder, Sanction)
    return holder


def write_to_trader(event: int, state: str) -> None:
    taken = CaseEvent.objects.get(pk=event)
    sanction = Sanction.objects.filter(pk=taken.case_id).first()
    if taken.internal or not (sanction and sanction.trader):
        return
    link = page_of(sanction, sanction.trader)
    if link == sanction.get_absolute_url():  # as its administrator, they get the firm's letters
        return
    step, language = procedure_of(sanction).steps[taken.step], sanction.firm.language
    with translation.override(language):
        about = {"case": sanction, "event": taken, "step": step, "deadlines": deadlines_of(sanction)}
    context = {**about, "link": absolute_url(link)}
    send_letter(step.letter or STEP_LETTER, context, to=[sanction.trader.email], language=language)
