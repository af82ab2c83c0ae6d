"""What happens by itself as days pass: maturity (XB II 13.9), and leaving the list."""

from datetime import date, timedelta

from django.db import transaction

from exchange import clock
from exchange.calendar.models import current_calendar
from exchange.calendar.periods import ONE_DAY
from exchange.markets.parameters import rules_on
from listings.securities.models import Security
from listings.securities.services import amend_security
from listings.standing.grounds import DelistingGround
from listings.standing.services import lock, set_last_trading_day

REMINDER = timedelta(days=45)


def default_last_trading_day(security: Security) -> date:
    """The last day whose trades settle before the maturity. It stands in for KELER's date."""
    assert security.maturity
    cycle = rules_on(security.market, clock.today()).settlement_cycle
    return current_calendar().add_trading_days(security.maturity, -cycle - 1)


def maturing() -> list[tuple[Security, date]]:
    """Those that mature soon and still lack KELER's date, each with the day that applies without it."""
    soon = Security.objects.filter(last_trading_day=None, maturity__lte=clock.today() + REMINDER)
    return [(security, default_last_trading_day(security)) for security in soon.order_by("maturity")]


def delist_due() -> None:
    today = clock.today()
    for security, day in maturing():
        if day <= today:
            _mature(security, day)
    for security in Security.objects.filter(delisted=False, last_trading_day__lt=today):
        assert security.last_trading_day
        amend_security(security, by=None, effective_from=security.last_trading_day + ONE_DAY, delisted=True)


@transaction.atomic
def _mature(security: Security, day: date) -> None:
    lock(security)
    if security.last_trading_day is None:
        set_last_trading_day(
            security, day, by=None, ground=DelistingGround.MATURITY, reasons="", resolution=None
        )
