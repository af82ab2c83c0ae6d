import io

from django.conf import settings
from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.cases.procedure import procedures
from exchange.cases.queries import visible_case
from exchange.cases.submissions import advance_case, open_case
from exchange.files.pdf import render_pdf
from exchange.web.access import SignedInRequest, requires, signed_in
from exchange.web.forms import ShowRefusals
from listings.registration.checks import Check
from listings.registration.models import PROCEDURE_KEYS, FiledVersion, Filing, Step
from listings.registration.proposals import filing_of
from listings.registration.sections import changes_in
from listings.requests.models import drafts_of
from listings.requests.printing import filled_pages


def visible_filing(user: User, reference: str) -> Filing:
    filing = visible_case(user, reference)
    if not isinstance(filing, Filing):
        raise Http404
    return filing


def visible_version(user: User, reference: str, number: int) -> FiledVersion:
    return get_object_or_404(visible_filing(user, reference).versions, number=number)


def receipt_pdf(version: FiledVersion) -> FileResponse:
    with translation.override(version.filing.issuer.language):
        context = {"version": version, "case": version.filing, "operator": settings.OPERATOR_NAME}
        pdf = render_pdf("registration/receipt_pdf.html", context)
    return FileResponse(io.BytesIO(pdf), filename=f"receipt-{version.filing.reference}-{version.number}.pdf")


@requires(Role.ISSUER)
def check_page(request: SignedInRequest, key: str) -> HttpResponse:
    """The check, and the button that files the request or its cure."""
    draft = get_object_or_404(drafts_of(request.user), pk=key)
    filing = filing_of(draft)
    if not draft.is_open:
        return redirect("filing-receipt", filing.reference, filing.current.number)
    step = procedures()[PROCEDURE_KEYS[draft.form]].steps[Step.CURE if filing.pk else Step.FILE]
    data = None if request.method != "POST" else {**request.POST.dict(), "draft": key}
    form = step.form(data, user=request.user, case=filing if filing.pk else None)
    if form.is_valid():
        with ShowRefusals(form):
            if filing.pk:
                advance_case(step, form, seen=None)
            else:
                open_case(step, form, submission=None)
            messages.success(request, step.done)
            filing = filing_of(draft)
            return redirect("filing-receipt", filing.reference, filing.current.number)
    draft.refresh_from_db()
    check = Check(draft)
    context = {
        "draft": draft,
        "check": check,
        "reading": check.reading,
        "form": form,
        "notice": filing.last(Step.ASK_FOR_CURE) if filing.pk else None,
    }
    return render(request, "registration/check.html", context)


@requires(Role.ISSUER)
def cure_page(request: SignedInRequest, reference: str) -> HttpResponse:
    return redirect("request-check", visible_filing(request.user, reference).form_id)


@signed_in
def filed_form(request: SignedInRequest, reference: str, number: int) -> HttpResponse:
    version = visible_version(request.user, reference, number)
    reading = version.read()
    context = {
        "case": version.filing,
        "version": version,
        "reading": reading,
        "pages": filled_pages(reading),
        "changes": changes_in(version),
    }
    return render(request, "registration/filed_form.html", context)


@signed_in
def receipt(request: SignedInRequest, reference: str, number: int) -> HttpResponse:
    version = visible_version(request.user, reference, number)
    context = {"case": version.filing, "version": version, "operator": settings.OPERATOR_NAME}
    return render(request, "registration/receipt.html", context)


@signed_in
def receipt_file(request: SignedInRequest, reference: str, number: int) -> HttpResponseBase:
    return receipt_pdf(visible_version(request.user, reference, number))
