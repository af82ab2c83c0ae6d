from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from exchange.accounts.roles import Role
from exchange.web.access import SignedInRequest, requires
from exchange.web.grids import PAGE_SIZE
from trading.members.models import markets_open_to
from trading.news.services import news_for

ON_THE_DESK = 3


@requires(Role.TRADER, Role.DROP_COPY, Role.MARKET_SUPERVISOR, Role.SURVEILLANCE_OFFICER)
def news_page(request: SignedInRequest) -> HttpResponse:
    context = {
        "page": Paginator(news_for(request.user), PAGE_SIZE).get_page(request.GET.get("page")),
        "is_live": bool(markets_open_to(request.user)),
        "may_send": request.user.holds(Role.MARKET_SUPERVISOR),
    }
    return render(request, "news/list.html", context)


def latest_news(request: SignedInRequest) -> dict[str, object]:
    return {"items": news_for(request.user)[:ON_THE_DESK]}
