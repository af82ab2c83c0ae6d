"""What stops a negotiated deal, unlike the conditions that are only checked afterwards."""

from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm
from exchange.calendar.models import current_calendar
from exchange.errors import Refused, Unavailable
from exchange.markets.market import Market
from exchange.markets.parameters import rules_on
from exchange.web.formats import format_hour, format_number
from listings.securities.models import Security, tradable_on
from trading.books import book_of
from trading.days import from_micros, to_micros
from trading.deals.conditions import Snapshot, snapshot
from trading.deals.models import Deal, suspensions_in_force
from trading.engine import Capacity, Details, Phase, Schedule
from trading.journal.models import StoredDay
from trading.members.rights import check_registered
from trading.orders.models import PhaseChange


def check_market(security: Security) -> None:
    if security.market == Market.XBOND:
        raise Refused(_("Negotiated deals are forbidden on XBond."), clause="XB III 17.1", field="security")


def check_open(security: Security) -> None:
    """Under the market's lock, so that no halt or suspension can come in between."""
    if (hours := _todays_hours(security.market)) is None:
        raise Refused(_("The market does not trade today."), clause="XT 17.2")
    if not hours.pre_trading <= to_micros(clock.now()) < hours.close:
        start, end = (format_hour(from_micros(each)) for each in (hours.pre_trading, hours.close))
        message = _("Today deals can be made from %(start)s to %(end)s.") % {"start": start, "end": end}
        raise Refused(message, clause="XT 17.2")
    trading = tradable_on(clock.today()).filter(pk=security.pk, suspended=False).exists()
    latest = PhaseChange.objects.filter(security=security).order_by("pk").last()
    if not trading or latest is None or latest.phase in (Phase.HALTED, Phase.CLOSED):
        raise Refused(_("Trading in this security is halted, suspended or closed."), clause="XT 17.2")
    if suspension := suspensions_in_force().filter(security=security).first():
        message = _("Resolution %(number)s suspends negotiated deals in this security.")
        raise Refused(message % {"number": suspension.imposed_by}, clause="XT 18.2")


def check_terms(deal: Deal) -> None:
    if deal.quantity > (most := rules_on(deal.market, deal.day).maximum_quantity):
        message = _("A deal can have at most %(most)s pieces.") % {"most": format_number(most)}
        raise Refused(message, clause="XT 5.1.6", field="quantity")
    if deal.settles_on < deal.day or not current_calendar().is_trading_day(deal.settles_on):
        raise Refused(_("Give a trading day that has not passed."), clause="XT 17.3", field="settles_on")


def check_client(member: Firm, market: str, capacity: str, client: str) -> None:
    if capacity == Capacity.AGENT and not client:
        raise Refused(_("An agent must give the client's short code."), clause="XT 7.2", field="client")
    check_registered(member, market, Details(client=client))


def has_lapsed(deal: Deal) -> bool:
    hours = _todays_hours(deal.market)
    return deal.day < clock.today() or hours is None or to_micros(clock.now()) >= hours.close


def current_book(security: Security) -> Snapshot | None:
    """Read it before taking the market's lock: the engine must not wait for Redis."""
    book = book_of(security.market, security.isin)
    return snapshot(book) if book else None


def known(book: Snapshot | None) -> Snapshot:
    if book is None:
        raise Unavailable(_("The order book cannot be read now, so nothing was recorded. Try again shortly."))
    return book


def _todays_hours(market: str) -> Schedule | None:
    today = StoredDay.objects.filter(market=market, day=clock.today()).defer("state").first()
    return today.schedule if today else None
