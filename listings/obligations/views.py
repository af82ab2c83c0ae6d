from datetime import timedelta

from django.contrib import messages
from django.forms.models import model_to_dict
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.roles import Role
from exchange.errors import Refused
from exchange.web.access import SignedInRequest, public, requires
from exchange.web.forms import ShowRefusals, posted
from listings.bonds import CouponType
from listings.disclosures.draft_views import compose
from listings.disclosures.models import Category, drafts_of
from listings.obligations import events, feed, services
from listings.obligations.accounts import financial_year_of
from listings.obligations.forms import EventForm, RateForm, YearForm
from listings.obligations.listing import BONDS
from listings.obligations.obligation import Obligation, State
from listings.obligations.queries import find, obligations_for, own_issuer

ON_THE_DESK = 6
HORIZON = timedelta(days=366)


@requires(Role.ISSUER)
def calendar(request: SignedInRequest) -> HttpResponse:
    owed, show = obligations_for(request.user), request.GET.get("show")
    if show == "past":
        rows = [each for each in reversed(owed) if not each.is_ahead]
    else:
        rows = [
            each for each in owed if each.is_ahead and (show == "all" or each.day <= clock.today() + HORIZON)
        ]
    issuers = request.user.firms_as(Role.ISSUER)
    context = {
        "obligations": rows,
        "show": show,
        "several": len(issuers) > 1,
        "years": [financial_year_of(each) for each in issuers if each.securities.filter(**BONDS).exists()],
        "floats": any(each.securities.filter(coupon_type=CouponType.FLOATING).exists() for each in issuers),
    }
    return render(request, "obligations/calendar.html", context)


def desk_panel(request: SignedInRequest) -> dict[str, object]:
    owed = [each for each in obligations_for(request.user) if each.is_owed]
    return {"obligations": owed[:ON_THE_DESK], "several": len(request.user.firms_as(Role.ISSUER)) > 1}


@requires(Role.ISSUER)
def obligation(request: SignedInRequest, issuer: int, key: str) -> HttpResponse:
    owed = find(own_issuer(request.user, issuer), key)
    if request.method == "POST":
        try:
            events.withdraw_event(owed, by=request.user)
            messages.success(request, _("The event is withdrawn."))
        except Refused as refusal:
            messages.error(request, str(refusal))
        return redirect("obligations")
    started = drafts_of(request.user).filter(
        issuer=owed.issuer, category=owed.category or "", disclosure=None
    )
    return render(request, "obligations/obligation.html", {"owed": owed, "drafts": started})


@requires(Role.ISSUER)
def answer(request: SignedInRequest, issuer: int, key: str) -> HttpResponse:
    """The form that meets an obligation, filled in, in the issuer's language."""
    firm = own_issuer(request.user, issuer)
    owed = find(firm, key)
    if request.method != "POST" and not owed.is_owed:
        return redirect(owed)
    if owed.category == Category.RATE_FIXING:
        return rate(request, owed)
    with translation.override(firm.language):
        worded = find(firm, key)
    initial = {
        "issuer": firm,
        "category": owed.category,
        "concerns": owed.concerns,
        "securities": [owed.security.isin] if owed.security else [],
        f"title_{firm.language}": worded.task,
        f"body_{firm.language}": worded.wording,
    }
    guidance = f"{owed.reasoning} ({owed.clause})"
    if owed.state == State.COMING:
        guidance += " " + _(
            "It is too early to publish this. Prepare it now, and set the time of its release."
        )
    return compose(request, initial, guidance=guidance)


@requires(Role.ISSUER)
def rate(request: SignedInRequest, owed: Obligation | None = None) -> HttpResponse:
    initial = {"security": owed.security, "period_start": owed.concerns} if owed else {}
    form = RateForm(*posted(request), user=request.user, initial=initial)
    if form.is_valid():
        with ShowRefusals(form):
            return redirect(
                "disclosure-receipt", services.report_rate(by=request.user, **form.cleaned_data).pk
            )
    guidance = _(
        "The rate is published at once, in both languages, and then drives accrued interest (XB II 9.2)."
    )
    return _form_page(request, form, _("Report a floating rate"), guidance)


@requires(Role.ISSUER)
def event(request: SignedInRequest) -> HttpResponse:
    form = EventForm(*posted(request), user=request.user, initial={"day": clock.today()})
    if form.is_valid():
        with ShowRefusals(form):
            recorded = events.record_event(by=request.user, **form.cleaned_data)
            return redirect("obligation", recorded.issuer_id, recorded.pk)
    guidance = _(
        "This publishes nothing: it gives you the deadline. Inside information has none, "
        "and is published here no later than anywhere else (XB II 8.1, 10.1)."
    )
    return _form_page(request, form, _("Record an event"), guidance)


@requires(Role.ISSUER)
def financial_year(request: SignedInRequest, issuer: int) -> HttpResponse:
    firm = own_issuer(request.user, issuer)
    initial = model_to_dict(financial_year_of(firm))
    form = YearForm(*posted(request), user=request.user, issuer=firm, initial=initial)
    if form.is_valid():
        with ShowRefusals(form):
            services.state_financial_year(by=request.user, **form.cleaned_data)
            return redirect("obligations")
    guidance = _("The deadlines of your accounts follow from this, every year (XB II 7.1).")
    return _form_page(request, form, _("State your financial year"), guidance)


def _form_page(request: HttpRequest, form: object, title: str, guidance: str) -> HttpResponse:
    return render(request, "obligations/form.html", {"form": form, "title": title, "guidance": guidance})


@requires(Role.ISSUER)
def subscription(request: SignedInRequest, issuer: int) -> HttpResponse:
    firm, address = own_issuer(request.user, issuer), None
    if request.POST.get("action") == "issue":
        address = feed.issue_feed(by=request.user, issuer=firm)
    elif request.POST.get("action") == "revoke":
        feed.revoke_feed(by=request.user, issuer=firm)
    context = {"issuer": firm, "address": address, "feed": feed.feed_of(request.user, firm).first()}
    return render(request, "obligations/subscription.html", context)


@public
def calendar_feed(request: HttpRequest, secret: str) -> HttpResponse:
    if (issuer := feed.issuer_behind(secret)) is None:
        raise Http404
    with translation.override(issuer.language):
        content = feed.calendar_of(issuer)
    headers = {"Cache-Control": "private, no-store"}
    return HttpResponse(content, content_type="text/calendar; charset=utf-8", headers=headers)
