from typing import Any
from uuid import uuid4

from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from exchange.accounts.roles import Role
from exchange.errors import Refused
from exchange.files.storage import download
from exchange.web.access import SignedInRequest, requires
from exchange.web.forms import ShowRefusals, posted
from exchange.web.grids import grid_page
from listings.disclosures import drafts
from listings.disclosures.checks import check_complete
from listings.disclosures.forms import DraftForm, ReleaseForm, TimingForm, filled_from
from listings.disclosures.grids import DraftFilters, DraftGrid
from listings.disclosures.models import DisclosureDraft, drafts_of, released


@requires(Role.ISSUER)
def draft_list(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request,
        drafts_of(request.user),
        title=_("Your disclosures"),
        grid=DraftGrid,
        filters=DraftFilters,
        template="disclosures/drafts.html",
    )


def compose(
    request: SignedInRequest, initial: dict[str, Any], draft: DisclosureDraft | None = None, **context: object
) -> HttpResponse:
    """The form, with whatever is known already."""
    form = DraftForm(
        *posted(request), user=request.user, draft=draft, initial={**initial, "submission": uuid4()}
    )
    if form.is_valid():
        with ShowRefusals(form):
            return redirect(drafts.save_draft(draft, by=request.user, **form.cleaned_data))
    context |= {"form": form, "draft": draft, "corrects": initial.get("corrects")}
    return render(request, "disclosures/form.html", context)


@requires(Role.ISSUER)
def new(request: SignedInRequest) -> HttpResponse:
    return compose(request, {"category": request.GET.get("category")})


@requires(Role.ISSUER)
def correct(request: SignedInRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(released(), pk=pk, issuer__in=request.user.firms_as(Role.ISSUER))
    return compose(request, filled_from(item) | {"corrects": item})


@requires(Role.ISSUER)
def edit(request: SignedInRequest, pk: str) -> HttpResponse:
    draft = get_object_or_404(drafts_of(request.user), pk=pk)
    if request.method != "POST" and draft.state != DisclosureDraft.State.DRAFT:
        return redirect(draft)
    return compose(
        request, filled_from(draft) | {"corrects": draft.corrects, "version": draft.version}, draft
    )


@requires(Role.ISSUER)
def preview(request: SignedInRequest, pk: str) -> HttpResponse:
    draft = get_object_or_404(drafts_of(request.user), pk=pk)
    action = request.POST.get("action")
    timing = TimingForm(request.POST if action == "time" else None, initial={"version": draft.version})
    if timing.is_valid():
        with ShowRefusals(timing):
            return redirect(drafts.release(draft, by=request.user, **timing.cleaned_data))
    elif action in ("publish", "call-off", "discard"):
        return _act(request, draft, action)
    if draft.disclosure_id:
        for fault in timing.non_field_errors():
            messages.error(request, str(fault))
        return redirect("disclosure-receipt", draft.disclosure_id)
    context = {"item": draft, "timing": timing, "missing": _missing(draft)}
    return render(request, "disclosures/preview.html", context)


def _act(request: SignedInRequest, draft: DisclosureDraft, action: str) -> HttpResponse:
    seen = ReleaseForm({"version": request.POST.get("version")})
    try:
        if action == "discard":
            drafts.discard(draft, by=request.user)
            messages.success(request, _("The draft is discarded."))
            return redirect("disclosure-drafts")
        if action == "call-off":
            drafts.call_off(draft, by=request.user)
            messages.success(request, _("The release is called off. It is a draft again."))
        elif seen.is_valid():
            drafts.release(draft, by=request.user, **seen.cleaned_data)
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect(draft)


def _missing(draft: DisclosureDraft) -> Refused | None:
    try:
        check_complete(draft)
    except Refused as refusal:
        return refusal
    return None


@requires(Role.ISSUER)
def draft_file(request: SignedInRequest, pk: str, sha256: str) -> HttpResponseBase:
    draft = get_object_or_404(drafts_of(request.user), pk=pk)
    return download(get_object_or_404(draft.files, sha256=sha256))
