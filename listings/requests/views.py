from http import HTTPStatus
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.datastructures import MultiValueDict
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from exchange import clock
from exchange.accounts.roles import Role
from exchange.errors import Refused
from exchange.files.storage import download
from exchange.web.access import SignedInRequest, public, requires
from exchange.web.formats import format_hour
from exchange.web.forms import ShowRefusals, posted
from listings.requests import drafts
from listings.requests.forms import StartForm
from listings.requests.layout import NOT_APPLICABLE, Page
from listings.requests.models import FormKind, RequestDraft, drafts_of
from listings.requests.printing import printout
from listings.requests.reading import ANNEXES, Reading
from listings.requests.sheets import Sheet, edits_on

CHECK = "check"


def open_drafts(request: SignedInRequest) -> dict[str, object]:
    return {"drafts": [(each, Reading.of(each)) for each in drafts_of(request.user).filter(is_open=True)]}


@requires(Role.ISSUER)
def draft_list(request: SignedInRequest) -> HttpResponse:
    context = {**open_drafts(request), "issuers": request.user.firms_as(Role.ISSUER)}
    return render(request, "requests/list.html", context)


@requires(Role.ISSUER)
def start(request: SignedInRequest, kind: FormKind) -> HttpResponse:
    form = StartForm(*posted(request), user=request.user, initial={"form": kind})
    if form.is_valid():
        with ShowRefusals(form):
            draft = drafts.start_draft(by=request.user, **form.cleaned_data)
            return redirect(draft)
    context = {**open_drafts(request), "form": form, "kind": kind, "annex": ANNEXES[kind]}
    return render(request, "requests/start.html", context)


@requires(Role.ISSUER)
def resume(request: SignedInRequest, key: str) -> HttpResponse:
    """Leads to the page that was being typed on when a session ended, or else the first with work left."""
    draft = get_object_or_404(drafts_of(request.user), pk=key)
    unsaved = [page.key for page in ANNEXES[draft.form].pages if _slot(key, page.key) in request.session]
    left = [each.page.key for each in Reading.of(draft).progress if each.left]
    return _go(draft, next(iter(unsaved + left), CHECK))


@public  # only to keep what a person whose session has ended sends, until they have signed in again
def edit(request: SignedInRequest, key: str, page_key: str) -> HttpResponseBase:
    if not request.user.is_authenticated:
        return _keep_for_later(request, key, page_key)
    draft = get_object_or_404(drafts_of(request.user), pk=key)
    page = next((page for page in ANNEXES[draft.form].pages if page.key == page_key), None)
    if page is None:
        raise Http404
    kept = request.session.pop(_slot(key, page_key), None)
    if request.method == "POST":
        return _save(request, draft, page, request.POST)
    if kept:
        messages.info(request, _("What you typed before your session ended has been kept."))
        return _save(request, draft, page, MultiValueDict({**kept, "go": [page_key]}))
    if draft.case and not draft.is_open:
        return redirect(draft.case)
    return _show(request, draft, page, faults=Reading.of(draft).missing if CHECK in request.GET else {})


def _slot(key: str, page_key: str) -> str:
    return f"request {key} {page_key}"


def _keep_for_later(request: SignedInRequest, key: str, page_key: str) -> HttpResponse:
    draft = RequestDraft.objects.filter(pk=key).first() if request.method == "POST" else None
    if draft and any(page.key == page_key for page in ANNEXES[draft.form].pages):
        typed = {name: values for name, values in request.POST.lists() if name != "autosave"}
        request.session[_slot(key, page_key)] = typed
    if "autosave" in request.POST:
        return HttpResponse(status=HTTPStatus.UNAUTHORIZED)
    return redirect_to_login(request.path)


def _save(
    request: SignedInRequest, draft: RequestDraft, page: Page, data: "MultiValueDict[str, Any]"
) -> HttpResponse:
    edits, faults = edits_on(draft, page, data, request.FILES)
    try:
        clashes = drafts.save_draft(draft, edits, by=request.user, partly=True)
        if "strike" in data:
            _strike_the_rest(request, draft, page)
    except Refused as refusal:
        if "autosave" in data:
            return JsonResponse({"saved": False, "message": str(refusal)})
        messages.error(request, str(refusal))
        return _show(request, draft, page, faults={}, typed=edits.answers)
    if "autosave" in data:
        saved = _("Saved at %(time)s") % {"time": format_hour(clock.now())}
        return JsonResponse({"saved": not clashes, "message": " ".join(clashes.values()) or saved})
    if clashes or faults:
        again = _("Save again to replace it with yours.")
        faults |= {name: f"{message} {again}" for name, message in clashes.items()}
        typed = {name: text for name, text in edits.answers.items() if name in clashes}
        return _show(request, draft, page, faults=faults, typed=typed)
    return _go_on(draft, page, data.get("go") or "")


def _strike_the_rest(request: SignedInRequest, draft: RequestDraft, page: Page) -> None:
    missing = Reading.of(draft).missing
    empty = {row.name: NOT_APPLICABLE for row in page.rows if row.can_be_struck and row.name in missing}
    drafts.save_draft(draft, drafts.Edits(answers=empty, seen=draft.version), by=request.user, partly=True)


def _go_on(draft: RequestDraft, page: Page, wanted: str) -> HttpResponse:
    if wanted == "print":
        return redirect("request-printout", draft.key)
    progress = {each.page.key: each for each in Reading.of(draft).progress}
    if wanted in (*progress, CHECK):
        return _go(draft, wanted)
    if page.key in progress and progress[page.key].left:
        return redirect(f"{reverse('request-page', args=[draft.key, page.key])}?{CHECK}")
    order = [each.key for each in ANNEXES[draft.form].pages]
    return _go(draft, next((key for key in order[order.index(page.key) + 1 :] if key in progress), CHECK))


def _go(draft: RequestDraft, key: str) -> HttpResponse:
    return redirect("request-check", draft.key) if key == CHECK else redirect("request-page", draft.key, key)


def _show(
    request: SignedInRequest, draft: RequestDraft, page: Page, *, faults: dict[str, str], typed: Any = ()
) -> HttpResponse:
    sheet = Sheet(draft, page, typed=dict(typed), faults=faults)
    context = {"draft": draft, "page": page, "sheet": sheet, "reading": sheet.reading}
    return render(request, "requests/page.html", context)


@requires(Role.ISSUER)
def print_form(request: SignedInRequest, key: str) -> HttpResponseBase:
    return printout(get_object_or_404(drafts_of(request.user), pk=key), by=request.user)


@requires(Role.ISSUER)
def draft_file(request: SignedInRequest, key: str, token: str) -> HttpResponseBase:
    draft = get_object_or_404(drafts_of(request.user), pk=key)
    return download(get_object_or_404(draft.attachments.filter(removed=False), file__token=token).file)


@requires(Role.ISSUER)
@require_POST
def discard(request: SignedInRequest, key: str) -> HttpResponse:
    try:
        drafts.discard(get_object_or_404(drafts_of(request.user), pk=key), by=request.user)
        messages.success(request, _("The draft is discarded."))
    except Refused as refusal:
        messages.error(request, str(refusal))
    return redirect("request-drafts")
