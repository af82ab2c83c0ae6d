"""What the market supervisor does to a running market.

Each command goes through the queue like an order. The host journals and audits it in one commit.
"""

from dataclasses import replace
from datetime import time
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm
from exchange.audit import log as audit
from exchange.errors import Conflict, Refused, Unavailable
from exchange.markets.market import Market
from listings.securities.models import Security
from trading import engine
from trading.books import book_of
from trading.days import to_micros
from trading.engine import WHOLE_MARKET, Ground, HaltKind, Kind
from trading.journal.models import StoredDay
from trading.members.models import MarketMaker
from trading.members.rights import has_right
from trading.news.services import announce
from trading.prices import from_units, to_basis_points, to_units
from trading.supervision.adjustments import CorporateAction
from trading.supervision.warrants import Warrant


def halt_market(market: Market, warrant: Warrant) -> None:
    warrant.send(market, engine.Halt(0, WHOLE_MARKET, HaltKind.TECHNICAL))


def resume_market(market: Market, warrant: Warrant) -> None:
    warrant.send(market, engine.Resume(0, WHOLE_MARKET, HaltKind.TECHNICAL))


def change_hours(market: Market, warrant: Warrant, **hours: time | None) -> None:
    """By the names in the engine's `Schedule`. None keeps a time."""
    if (today := StoredDay.objects.filter(market=market, day=clock.today()).first()) is None:
        raise Refused(_("The market does not trade today."), clause="XB III 18.2")
    if not (changes := {name: _today_at(hour) for name, hour in hours.items() if hour is not None}):
        raise Refused(_("Give at least one new value."))
    old = today.schedule
    if old.post_trading == old.closing_auction:  # there is no trade-at-close, and none is to appear
        changes.setdefault("post_trading", changes.get("closing_auction", old.closing_auction))
    warrant.send(market, engine.ChangeHours(0, replace(old, **changes)))


def halt(security: Security, warrant: Warrant) -> None:
    warrant.send(security.market, engine.Halt(0, security.isin, HaltKind.TECHNICAL))


def resume(security: Security, warrant: Warrant) -> None:
    """It lifts neither a suspension nor the whole market's halt."""
    warrant.send(security.market, engine.Resume(0, security.isin, HaltKind.TECHNICAL))


def freeze(security: Security, warrant: Warrant) -> None:
    warrant.send(security.market, engine.Freeze(0, security.isin))


def release(security: Security, warrant: Warrant) -> None:
    warrant.send(security.market, engine.Release(0, security.isin))


def schedule_auction(security: Security, warrant: Warrant, *, start: time, end: time) -> None:
    warrant.send(security.market, engine.ScheduleAuction(0, security.isin, _today_at(start), _today_at(end)))


def reset_prices(
    security: Security,
    warrant: Warrant,
    *,
    reference_price: Decimal | None = None,
    base_price: Decimal | None = None,
    dynamic_corridor: Decimal | None = None,
    static_corridor: Decimal | None = None,
    price_limit: Decimal | None = None,
) -> None:
    """None keeps a value. A percentage of 0 returns to the market's own."""
    prices, shares = (reference_price, base_price), (dynamic_corridor, static_corridor, price_limit)
    if all(value is None for value in (*prices, *shares)):
        raise Refused(_("Give at least one new value."))
    for name, price in [("reference_price", reference_price), ("base_price", base_price)]:
        if price and price % (tick := security.tick_at(price)):
            message = engine.sentence(engine.Reason.OFF_TICK, f"{tick.normalize():f}", _)
            raise Refused(message, clause="XB III 7.2", field=name)
    reference, base = map(_units, prices)
    dynamic, static, limit = (None if share is None else to_basis_points(share) for share in shares)
    warrant.send(
        security.market, engine.ResetPrices(0, security.isin, reference, base, dynamic, static, limit)
    )


def adjust_prices(security: Security, warrant: Warrant, *, action: CorporateAction) -> None:
    if security.is_debt:
        raise Refused(_("Only a share's prices are adjusted for a corporate action."), clause="XT 6.4")
    if (book := book_of(security.market, security.isin)) is None:
        raise Unavailable(_("The matching engine is not running."))
    reference, base = (
        to_units(action.adjusted(from_units(price), security))
        for price in (book.controls.reference_price, book.controls.base_price)
    )
    dividend = to_units(action.dividend) if action.dividend and action.ground is Ground.DIVIDEND else 0
    command = engine.ResetPrices(0, security.isin, reference, base, ground=action.ground, dividend=dividend)
    warrant.send(security.market, command)


def lift_limit(
    security: Security,
    warrant: Warrant,
    *,
    member: Firm,
    until: time,
    maximum_value: Decimal | None = None,
    maximum_quantity: int | None = None,
) -> None:
    _check_member(member, security)
    if maximum_value is None and maximum_quantity is None:
        raise Refused(_("Give at least one new value."))
    if (end := _today_at(until)) <= to_micros(clock.now()):
        raise Refused(_("Give a time later today."), clause="XB III 5.1.3", field="until")
    command = engine.LiftLimit(0, security.isin, str(member.pk), end, _units(maximum_value), maximum_quantity)
    warrant.send(security.market, command)


def withdraw_types(security: Security, warrant: Warrant, *, kinds: list[str]) -> None:
    """The list replaces the last one, so an empty one brings every type back."""
    warrant.send(security.market, engine.Withdraw(0, security.isin, tuple(map(Kind, kinds))))


@transaction.atomic
def designate_market_maker(security: Security, warrant: Warrant, *, member: Firm) -> None:
    _check_designated(security)
    _check_member(member, security)
    if not MarketMaker.objects.get_or_create(firm=member, security=security, ends_at=None)[1]:
        raise Conflict(_("This member is already a market maker in this security."), field="member")
    audit.record("market-maker.designated", security, by=warrant.by, firm=member.pk, reason=warrant.reason)


@transaction.atomic
def end_market_making(security: Security, warrant: Warrant, *, member: Firm) -> None:
    _check_designated(security)
    if not MarketMaker.objects.current().filter(firm=member, security=security).update(ends_at=clock.now()):
        raise Conflict(_("This member is not a market maker in this security."), field="member")
    audit.record("market-maker.removed", security, by=warrant.by, firm=member.pk, reason=warrant.reason)


@transaction.atomic
def send_news(_venue: None, warrant: Warrant, *, market: str, title: str, text: str) -> int:
    item = announce(by=warrant.by, title=title, text=text, market=market)
    audit.record("news.sent", item, by=warrant.by, reason=warrant.reason)
    return item.number


def _check_designated(security: Security) -> None:
    if security.market == Market.XBOND:
        raise Refused(_("On XBond, a member makes a market under an agreement."), clause="MM 2.2.1")


def _check_member(firm: Firm, security: Security) -> None:
    if not has_right(firm, security.market):
        raise Refused(
            _("This firm has no trading right on this market."), clause="XB III 1.1", field="member"
        )


def _today_at(hour: time) -> int:
    return to_micros(clock.at(clock.today(), hour))


def _units(amount: Decimal | None) -> int | None:
    return None if amount is None else to_units(amount)
