from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.web.access import SignedInRequest, allow, requires
from exchange.web.forms import ShowRefusals, posted
from exchange.web.grids import grid_page
from trading.members import limits, overview, vendors
from trading.members.actions import ACTIONS
from trading.members.forms import LimitForm, VendorForm
from trading.members.grids import MemberFilters, MemberGrid
from trading.members.models import Membership, TraderLimit

for_administrators = allow(
    lambda user: (
        isinstance(user, User)
        and any(firm.is_investment_firm for firm in user.firms_as(Role.FIRM_ADMINISTRATOR))
    )
)
for_readers = requires(Role.FIRM_ADMINISTRATOR, *overview.STAFF)


def member_or_404(user: User, firm: int) -> Firm:
    return get_object_or_404(overview.visible_firms(user), pk=firm)


def limit_or_404(user: User, trader: int) -> TraderLimit:
    for limit in limits.limits_kept_by(user):
        if limit.trader_id == trader:
            return limit
    raise Http404


@requires(*overview.STAFF)
def member_list(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request,
        overview.visible_rights(request.user).prefetch_related(None),
        title=_("Members"),
        grid=MemberGrid,
        filters=MemberFilters,
        template="members/members.html",
        shortages=overview.shortages(),
        supervises=request.user.holds(Role.MARKET_SUPERVISOR),
    )


@for_administrators
def own_member(request: SignedInRequest) -> HttpResponseBase:
    return redirect("member", overview.visible_firms(request.user)[0].pk)


@for_readers
def member_page(request: SignedInRequest, firm: int) -> HttpResponseBase:
    user = request.user
    member = member_or_404(user, firm)
    context = {
        "firm": member,
        "member": overview.overview_of(member, user),
        "administers": user.may_act(Role.FIRM_ADMINISTRATOR, for_firm=member),
        "supervises": user.holds(Role.MARKET_SUPERVISOR),
        "can_give_notice": Membership.objects.current().filter(firm=member, last_day=None).exists(),
        "own_firms": [] if user.is_staff else overview.visible_firms(user),
    }
    return render(request, "members/member.html", context)


@for_readers
def action_page(request: SignedInRequest, firm: int, key: str) -> HttpResponseBase:
    member = member_or_404(request.user, firm)
    if (action := ACTIONS.get(key)) is None:
        raise Http404
    if not request.user.may_act(action.by, for_firm=member):
        raise PermissionDenied
    form = action.form(*posted(request), user=request.user, member=member, initial=request.GET.dict())
    if form.is_valid():
        with ShowRefusals(form):
            action.service(member, by=request.user, **form.cleaned_data)
            messages.success(request, _("The change is saved, and applies at once."))
            return redirect("member", firm)
    return render(request, "members/action.html", {"form": form, "title": action.label, "firm": member})


@for_administrators
def limit_page(request: SignedInRequest, trader: int) -> HttpResponseBase:
    limit = limit_or_404(request.user, trader)
    value = limit.maximum_value and f"{limit.maximum_value:.2f}".removesuffix(".00")
    initial = {"maximum_value": value, "maximum_quantity": limit.maximum_quantity}
    form = LimitForm(*posted(request), initial=initial)
    if form.is_valid():
        with ShowRefusals(form):
            limits.limit_trader(by=request.user, trader=limit.trader, **form.cleaned_data)
            messages.success(request, _("The limits are saved, and apply from the next order."))
            return redirect("member", limit.firm_id)
    title = _("Set the limits of %(trader)s") % {"trader": limit.trader.name}
    return render(request, "members/action.html", {"form": form, "title": title, "firm": limit.firm})


@requires(Role.MARKET_SUPERVISOR)
def vendor_page(request: SignedInRequest) -> HttpResponseBase:
    form = VendorForm(*posted(request), initial=request.GET.dict())
    if form.is_valid():
        vendors.contract_vendor(by=request.user, **form.cleaned_data)
        messages.success(request, _("The change is saved, and applies at once."))
        return redirect("data-vendors")
    return render(request, "members/vendors.html", {"form": form, "vendors": vendors.vendors()})
