from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.calendar.models import DayOverride, current_calendar
from exchange.errors import Refused
from exchange.outbox import messages as outbox


@transaction.atomic
def declare_day(*, by: User, day: date, is_trading_day: bool, reason: str) -> None:
    by.require(Role.MARKET_SUPERVISOR)
    if day <= clock.today():
        raise Refused(_("Only a future day can be opened or closed."), clause="XB I 9", field="day")
    if current_calendar().is_trading_day(day) == is_trading_day:
        already = _("That is a trading day already.") if is_trading_day else _("That day is closed already.")
        raise Refused(already, field="day")
    facts = {"is_trading_day": is_trading_day, "reason": reason}
    override, _created = DayOverride.objects.update_or_create(day=day, defaults=facts)
    audit.record("calendar.day-declared", override, by=by, day=day, **facts)
    outbox.post("calendar.changed")
