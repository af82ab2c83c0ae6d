"""A member corrects the details of its own side of a trade (XT 14.1)."""

from datetime import datetime
from functools import partial

from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.errors import NotAllowed, Refused
from exchange.markets.market import Market
from exchange.markets.parameters import share_rules_on
from exchange.outbox import messages as outbox
from exchange.web.formats import format_moment
from exchange.web.forms import Form, LineField
from exchange.web.live import nudge
from trading import labels
from trading.deals.fields import ShortCodeField
from trading.engine import Capacity
from trading.journal.locks import lock_market
from trading.members.models import makes_market
from trading.members.rights import check_may_trade, traders_managed_by
from trading.orders.models import Fill, Trade
from trading.reports.writing import report_trade

Detail = partial(LineField, max_length=100, required=False)


class AmendmentForm(Form):
    capacity = forms.ChoiceField(
        label=_("Capacity"), choices=labels.choices(labels.CAPACITIES), required=False
    )
    client = ShortCodeField(help_text=_("Only if the side becomes an agent's, and has no client yet."))
    own_id = Detail(label=_("Your own id"))
    settlement_place = Detail(label=_("Settlement place"))
    account = Detail(label=_("Settlement account"))
    text = Detail(label=_("Note"))

    def given(self) -> dict[str, str]:
        """A detail that was not sent keeps its value."""
        return {name: value for name, value in self.cleaned_data.items() if name in self.data}


def last_moment_to_amend(trade: Trade) -> datetime:
    day = clock.day_of(trade.time)
    return clock.at(day, share_rules_on(trade.market, day).amendment_cut_off)


def check_may_amend(fill: Fill, by: User) -> None:
    trade = fill.trade
    if trade.market == Market.XBOND:
        raise Refused(_("On XBond a trade's data never change."), clause="XB III 14")
    member = check_may_trade(by, trade.market)
    if member != fill.member or not traders_managed_by(by).filter(pk=fill.trader_id).exists():
        raise NotAllowed(_("You may not change this trader's trades."), clause="XB III par. 6")
    if trade.cancelled_at:
        raise Refused(_("A cancelled trade cannot be amended."), clause="XB III 5.6.6")
    if clock.now() > (last := last_moment_to_amend(trade)):
        message = _("The time to amend this trade ended at %(moment)s.")
        raise Refused(message % {"moment": format_moment(last)}, clause="XT 14.1")


@transaction.atomic
def amend_fill(fill: Fill, *, by: User, **details: str) -> Fill:
    """Sent again, it finds nothing left to change."""
    lock_market(fill.trade.market)
    fill = Fill.objects.select_related("trade__security", "member").get(pk=fill.pk)
    check_may_amend(fill, by)
    if not (changes := {name: new for name, new in details.items() if new != getattr(fill, name)}):
        return fill
    _check_capacity(fill, changes)
    fill.amended_at = clock.now()
    for name, new in changes.items():
        fill.amendments.create(by=by, at=fill.amended_at, detail=name, old=getattr(fill, name), new=new)
        setattr(fill, name, new)
    fill.save(update_fields=[*changes, "amended_at"])
    report_trade(fill.trade, "trade-amended", only=fill)
    audit.record("trade.amended", fill.trade, by=by, fill=fill.pk, changes=changes)
    outbox.post("trade.amended", trade=fill.trade_id)
    transaction.on_commit(partial(nudge, fill.trade.market))
    return fill


def _check_capacity(fill: Fill, changes: dict[str, str]) -> None:
    capacity = changes.get("capacity")
    if capacity == "":
        raise Refused(_("Choose a capacity."), clause="XT 7.2", field="capacity")
    if "client" in changes and (fill.client or capacity != Capacity.AGENT):
        raise Refused(_("A trade's client cannot be changed."), clause="XT 14.1", field="client")
    if capacity == Capacity.AGENT and not changes.get("client", fill.client):
        raise Refused(_("An agent must give the client's short code."), clause="XT 7.2", field="client")
    if capacity == Capacity.MARKET_MAKER and not makes_market(fill.member, fill.trade.security):
        message = _("Your firm is not a market maker in this security.")
        raise Refused(message, clause="XT 7.3", field="capacity")
