"""Everyone's home page: what needs me, by when. Each role adds its own panels."""

from django.http import HttpResponse
from django.shortcuts import render

from exchange.accounts import firms, invitations
from exchange.accounts.roles import Role
from exchange.cases import queries
from exchange.cases.grids import CaseGrid
from exchange.cases.procedure import procedures
from exchange.outbox import messages as outbox
from exchange.web.access import SignedInRequest, signed_in
from listings.securities.models import Security
from trading.orders import entry
from trading.orders.models import Status
from trading.orders.views import watch_lists

SHOWN = 25


@signed_in
def desk(request: SignedInRequest) -> HttpResponse:
    user = request.user
    cases, mine = queries.visible_cases(user), queries.waiting_for(user)
    context: dict[str, object] = {
        "roles": {role.name.lower(): user.holds(role) for role in Role},
        "openings": [each for each in procedures().values() if user.holds(each.opening.by)],
        "has_queue": any(
            user.holds(stage.waits_for) or (stage.when_late and user.holds(stage.when_late))
            for procedure in procedures().values()
            for stage in procedure.stages.values()
            if stage.waits_for
        ),
        "mine": CaseGrid(cases.filter(mine)[:SHOWN], request=request, orderable=False),
        "others": CaseGrid(
            cases.filter(queries.still_open()).exclude(mine)[:SHOWN], request=request, orderable=False
        ),
    }
    if user.holds(Role.ISSUER):
        context["securities"] = Security.objects.filter(issuer__in=user.firms_as(Role.ISSUER)).select_related(
            "quote"
        )
    if user.holds(Role.TRADER):
        context["open_orders"] = entry.orders_of(user).filter(status=Status.OPEN)[:SHOWN]
        context["fills"] = entry.fills_of(user)[:10]
    if user.holds(Role.TRADER, Role.MARKET_SUPERVISOR):
        context["lists"] = watch_lists(user)
    if user.holds(Role.ADMINISTRATOR):
        context["invitations"] = invitations.pending().filter(firm__in=firms.administered_by(user))[:SHOWN]
        context["failing"] = outbox.waiting().exclude(error="")[:SHOWN]
    return render(request, "desk.html", context)
