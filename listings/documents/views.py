from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.clickjacking import xframe_options_sameorigin

from exchange.accounts.roles import Role
from exchange.cases.procedure import deadlines_of, procedure_of
from exchange.files.storage import download, stored
from exchange.web.access import SignedInRequest, requires
from exchange.web.forms import ShowRefusals, posted
from exchange.web.grids import PAGE_SIZE
from listings.documents import publication, queries, review
from listings.documents.forms import CheckForm, FinalTermsForm, MarkForm
from listings.documents.models import FinalTerms, Verdict

REVIEWERS = (Role.LISTING_OFFICER, Role.SIGNATORY)


@requires(Role.ISSUER, *REVIEWERS)
def document_list(request: SignedInRequest) -> HttpResponseBase:
    documents = queries.visible_documents(request.user).filter(amends=None)
    related = ("versions__file", "supplements", "final_terms__file", "final_terms__disclosure")
    page = Paginator(documents.prefetch_related(*related), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "rows": [(each, procedure_of(each).stage_seen_by(request.user, each.state)) for each in page],
        "is_issuer": request.user.holds(Role.ISSUER),
        "is_officer": request.user.holds(Role.LISTING_OFFICER),
    }
    return render(request, "documents/list.html", context)


@requires(Role.ISSUER)
def check_page(request: SignedInRequest) -> HttpResponseBase:
    form = CheckForm(*posted(request), user=request.user)
    context = {"form": form, "title": _("Check a document")}
    if form.is_valid():
        context |= {"inspection": form.cleaned_data["inspection"], "findings": form.findings()}
    return render(request, "documents/form.html", context)


@requires(Role.ISSUER)
def final_terms_page(request: SignedInRequest) -> HttpResponseBase:
    form = FinalTermsForm(*posted(request), user=request.user)
    if form.is_valid():
        with ShowRefusals(form):
            submit_final_terms(form)
            messages.success(request, _("Final terms published"))
            return redirect("documents")
    guidance = _("They go on this site at once, without review, and cannot be changed after.")
    return render(
        request,
        "documents/form.html",
        {"form": form, "title": _("Publish final terms"), "guidance": guidance},
    )


def submit_final_terms(form: FinalTermsForm) -> FinalTerms:
    with stored(form.cleaned_data["file"]) as file, transaction.atomic():
        file.save()
        terms: dict[str, Any] = {**form.cleaned_data, "file": file}
        return publication.publish_final_terms(by=form.user, **terms)


@requires(*REVIEWERS)
def review_page(request: SignedInRequest, reference: str) -> HttpResponseBase:
    document = get_object_or_404(queries.visible_documents(request.user), reference=reference)
    procedure = procedure_of(document)
    form = MarkForm(*posted(request), user=request.user, case=document)
    if form.is_valid():
        with ShowRefusals(form):
            review.mark_item(document, by=request.user, **form.cleaned_data)
    if form.is_bound and "HX-Request" in request.headers:
        return render(request, "documents/saved.html", {"form": form})
    if form.is_valid():
        return redirect(f"{request.path}#item-{form.cleaned_data['item']}")
    steps = procedure.steps_open_to(request.user, document)
    context = {
        "case": document,
        "form": form,
        "version": document.current,
        "lines": review.checklist(document),
        "verdicts": Verdict.choices,
        "may_mark": document.state in review.MARKABLE and request.user.holds(Role.LISTING_OFFICER),
        "deadlines": deadlines_of(document),
        "steps": [(step, procedure.url_of(key, document)) for key, step in steps.items()],
    }
    return render(request, "documents/review.html", context)


@requires(*REVIEWERS)
@xframe_options_sameorigin
def framed_version(request: SignedInRequest, reference: str, number: int) -> HttpResponseBase:
    """The one view that may be framed, and by this site alone."""
    document = get_object_or_404(queries.visible_documents(request.user), reference=reference)
    response = download(get_object_or_404(document.versions, number=number).file)
    response["Content-Security-Policy"] = "frame-ancestors 'self'"
    return response
