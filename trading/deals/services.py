"""One trader enters a negotiated deal, and the other's confirmation makes it a trade (XT 17)."""

from datetime import date
from decimal import Decimal
from functools import partial

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.audit import log as audit
from exchange.errors import Conflict, NotAllowed, Refused
from exchange.outbox import messages as outbox
from exchange.web.live import nudge
from listings.securities.models import Security
from trading.deals import checks
from trading.deals.conditions import OutsideConditions, breaches_of, is_with_itself
from trading.deals.models import Condition, Deal, State
from trading.deals.queries import may_answer, may_withdraw
from trading.journal.locks import lock_market
from trading.members.rights import check_may_trade
from trading.orders.models import Fill, Trade, TradeKind
from trading.reports.writing import report_trade

_TERMS = (
    *("security_id", "side", "quantity", "price", "settles_on", "exemption"),
    *("trader_id", "other_trader_id", "capacity", "client", "text"),
)


def enter_deal(
    *,
    by: User,
    client_deal_id: str,
    security: Security,
    side: str,
    quantity: int,
    price: Decimal,
    other_trader: User,
    settles_on: date,
    capacity: str,
    exemption: str = "",
    client: str = "",
    text: str = "",
    acknowledged: bool = False,
) -> tuple[Deal, bool]:
    """The deal, and whether it is new. Sent again with its id, it finds the first."""
    checks.check_market(security)
    book = checks.current_book(security)
    with transaction.atomic():
        lock_market(security.market)
        deal = Deal(
            market=security.market,
            security=security,
            side=side,
            quantity=quantity,
            price=price,
            settles_on=settles_on,
            exemption=exemption,
            member=check_may_trade(by, security.market),
            trader=by,
            client_deal_id=client_deal_id,
            capacity=capacity,
            client=client,
            text=text,
            other_trader=other_trader,
            entered_at=clock.now(),
        )
        if earlier := _entered_before(deal):
            return earlier, False
        deal.other_member = _other_partys_member(other_trader, deal.market, field="other_trader")
        checks.check_open(security)
        checks.check_terms(deal)
        checks.check_client(deal.member, deal.market, capacity, client)
        if (breaches := breaches_of(deal, checks.known(book))) and not acknowledged:
            raise OutsideConditions(breaches)
        deal.save()
        terms = {name: getattr(deal, name) for name in _TERMS}
        audit.record("deal.entered", deal, by=by, warned=[each.condition for each in breaches], **terms)
        transaction.on_commit(partial(nudge, deal.market))
    return deal, True


def confirm_deal(
    deal: Deal, *, by: User, capacity: str, client: str = "", text: str = "", acknowledged: bool = False
) -> Deal:
    """Sent again, it finds the deal confirmed, and changes nothing."""
    _check_may_answer(by, deal)
    book = checks.current_book(deal.security)
    with transaction.atomic():
        if not _still_pending(deal := _locked(deal), unless=State.CONFIRMED):
            return deal
        if checks.has_lapsed(deal):
            raise Refused(_("The deal was not confirmed on its day, and has lapsed."), clause="XT 17.6")
        check_may_trade(by, deal.market)
        if _other_partys_member(deal.trader, deal.market) != deal.member:
            raise Refused(_("The other trader cannot trade on this market now."), clause="XT 17.1")
        checks.check_open(deal.security)
        checks.check_client(deal.other_member, deal.market, capacity, client)
        if by == deal.trader and is_with_itself(deal, [deal.capacity, capacity]):
            message = _("One trader may be on both sides only for a client's order.")
            raise Refused(message, clause="XT 17.1", field="capacity")
        deal.book = checks.known(book)
        if (breaches := breaches_of(deal, deal.book, capacity)) and not acknowledged:
            raise OutsideConditions(breaches)

        deal.trade = _make_trade(deal, capacity=capacity, client=client, text=text)
        _close(
            deal, State.CONFIRMED, by=by, trade=deal.trade.pk, breaches=[each.condition for each in breaches]
        )
        for breach in breaches:
            breach.save()
        if breaches:
            outbox.post("deal.outside-conditions", deal=deal.pk)
    return deal


@transaction.atomic
def decline_deal(deal: Deal, *, by: User) -> Deal:
    _check_may_answer(by, deal)
    if _still_pending(deal := _locked(deal), unless=State.DECLINED):
        _close(deal, State.DECLINED, by=by)
    return deal


@transaction.atomic
def withdraw_deal(deal: Deal, *, by: User) -> Deal:
    if not may_withdraw(by, deal):
        raise NotAllowed(_("Only the side that entered a deal can withdraw it."), clause="XT 17.1")
    if _still_pending(deal := _locked(deal), unless=State.WITHDRAWN):
        _close(deal, State.WITHDRAWN, by=by)
    return deal


def lapse_unconfirmed() -> None:
    for seen in filter(checks.has_lapsed, Deal.objects.filter(state=State.PENDING)):
        with transaction.atomic():
            if (deal := _locked(seen)).state == State.PENDING:
                _close(deal, State.LAPSED, by=None)


def recheck_capacities(trade: int) -> None:
    """An amendment can put a member on both sides for its own account after the fact (XT 17.4.4)."""
    deal = Deal.objects.filter(trade=trade).first()
    if not (deal and is_with_itself(deal, [fill.capacity for fill in Fill.objects.filter(trade=trade)])):
        return
    if deal.breaches.get_or_create(condition=Condition.OWN_ACCOUNT)[1]:
        audit.record("deal.breached", deal, by=None, breaches=[Condition.OWN_ACCOUNT])
        outbox.post("deal.outside-conditions", deal=deal.pk)


def _entered_before(deal: Deal) -> Deal | None:
    same_id = Deal.objects.filter(member=deal.member, market=deal.market, client_deal_id=deal.client_deal_id)
    earlier = same_id.first()
    if earlier and any(getattr(earlier, name) != getattr(deal, name) for name in _TERMS):
        raise Conflict(
            _("Your firm has already entered a different deal with this id."), field="client_deal_id"
        )
    return earlier


def _other_partys_member(trader: User, market: str, field: str | None = None) -> Firm:
    """Why another firm's trader may not trade is not for this one to know."""
    try:
        return check_may_trade(trader, market)
    except NotAllowed:
        message = _("The other trader cannot trade on this market now.")
        raise Refused(message, clause="XT 17.1", field=field) from None


def _check_may_answer(by: User, deal: Deal) -> None:
    if not may_answer(by, deal):
        raise NotAllowed(_("Only the trader whom a deal names can confirm or decline it."), clause="XT 17.1")


def _locked(deal: Deal) -> Deal:
    lock_market(deal.market)
    return Deal.objects.select_related("security").get(pk=deal.pk)


def _still_pending(deal: Deal, *, unless: State) -> bool:
    """False if the deal already is what the caller would make it."""
    if deal.state not in (State.PENDING, unless):
        message = _("The deal no longer awaits confirmation. It stands at: %(state)s.")
        raise Conflict(message % {"state": deal.get_state_display()})
    return deal.state == State.PENDING


def _make_trade(deal: Deal, **other_details: str) -> Trade:
    trade = Trade.objects.create(
        market=deal.market,
        security=deal.security,
        time=clock.now(),
        price=deal.price,
        quantity=deal.quantity,
        auction=False,
        kind=TradeKind.NEGOTIATED,
        agreed_settlement=deal.settles_on,
    )
    details = {
        "capacity": deal.capacity,
        "client": deal.client,
        "text": deal.text,
        "own_id": deal.client_deal_id,
    }
    trade.fills.create(member=deal.member, trader=deal.trader, side=deal.side, **details)
    trade.fills.create(
        member=deal.other_member, trader=deal.other_trader, side=deal.other_side, **other_details
    )
    report_trade(trade, "traded")
    return trade


def _close(deal: Deal, state: State, /, *, by: User | None, **details: object) -> None:
    deal.state, deal.closed_at = state, clock.now()
    deal.save()
    audit.record(f"deal.{state}", deal, by=by, **details)
    transaction.on_commit(partial(nudge, deal.market))
