"""The pages for what is done beside a case's steps: notes, messages and assignment."""

from collections.abc import Callable

from django.contrib import messages
from django.http import Http404, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from exchange.accounts.roles import STAFF_ROLES
from exchange.cases import queries
from exchange.cases.assignment import assign
from exchange.cases.forms import AssignmentForm, MessageForm, RemarkForm, StepForm
from exchange.cases.remarks import add_note, send_message, takes_messages
from exchange.cases.submissions import stored_arguments
from exchange.cases.views import summary
from exchange.web.access import SignedInRequest, requires, signed_in
from exchange.web.forms import ShowRefusals, posted


@requires(*STAFF_ROLES)
def note_page(request: SignedInRequest, reference: str) -> HttpResponseBase:
    case = queries.visible_case(request.user, reference)
    form = RemarkForm(*posted(request), user=request.user, case=case)
    step = {"label": _("Add an internal note"), "guidance": _("Only staff see it."), "done": _("Note added")}
    return _write(request, form, add_note, step)


@signed_in
def message_page(request: SignedInRequest, reference: str) -> HttpResponseBase:
    case = queries.visible_case(request.user, reference)
    if not takes_messages(case):
        raise Http404
    form = MessageForm(*posted(request), user=request.user, case=case)
    guidance = _("Both %(party)s and the staff see it.") % {"party": case.party}
    step = {"label": _("Send a message"), "guidance": guidance, "done": _("Message sent")}
    return _write(request, form, send_message, step)


@requires(*STAFF_ROLES)
@require_POST
def change_assignee(request: SignedInRequest, reference: str) -> HttpResponseBase:
    case = queries.visible_case(request.user, reference)
    form = AssignmentForm(request.POST, user=request.user, case=case)
    if form.is_valid():
        with ShowRefusals(form):
            assign(case, by=request.user, **form.cleaned_data)
    for faults in form.errors.values():
        messages.error(request, str(faults[0]))
    return redirect(case)


def _write(
    request: SignedInRequest, form: StepForm, service: Callable[..., None], step: dict[str, str]
) -> HttpResponseBase:
    if form.is_valid():
        with ShowRefusals(form):
            with stored_arguments(form) as arguments:
                service(form.case, by=request.user, **arguments)
            messages.success(request, step["done"])
            return redirect(form.case)
    return render(request, "cases/step.html", {**summary(request, form.case), "step": step, "form": form})
