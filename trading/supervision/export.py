from datetime import date

from django.db import transaction
from django.http import StreamingHttpResponse

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.markets.market import Market
from trading.journal.history import closed_day, commands_of
from trading.replay import write_orders


def order_file_response(*, by: User, market: Market, day: date) -> StreamingHttpResponse:
    """It names every member's orders, so taking it is audited."""
    by.require(Role.MARKET_SUPERVISOR)
    stored = closed_day(market, day)
    with transaction.atomic():
        audit.record("trading-day.exported", stored, by=by, market=market, day=day)
    response = StreamingHttpResponse(
        write_orders(commands_of(stored)), content_type="text/csv; charset=utf-8"
    )
    response["Content-Disposition"] = f'attachment; filename="{market}-{day}.csv"'
    return response
