"""The sanction that Xtend prescribes for a negotiated deal outside its conditions (XT 17.5)."""

from dateutil.relativedelta import relativedelta
from django.db.models import Q
from django.utils import translation
from django.utils.translation import gettext as _

from exchange.accounts.models import Firm
from exchange.markets.market import Market
from exchange.markets.parameters import share_rules_on
from exchange.web.formats import format_day
from surveillance.alerts.actions import attach_proposal
from surveillance.alerts.sources import alert_of_deal
from surveillance.sanctions.models import Against, Measure, Sanction, State
from surveillance.sanctions.proposals import propose
from trading.deals.conditions import explain
from trading.deals.models import Deal


def propose_sanctions(deal: int) -> None:
    """Against both members, since both agreed the terms. BÉTa has no ladder: there the alert is all."""
    made = Deal.objects.get(pk=deal)
    if made.market != Market.XTEND:
        return
    rules, alert = share_rules_on(made.market, made.day), alert_of_deal(made)
    for member in dict.fromkeys([made.member, made.other_member]):
        earlier = _earlier_breaches(made, member, months=rules.deal_breach_months)
        with translation.override(member.language):
            proposal = propose(
                party=member,
                market=made.market,
                against=Against.MEMBER,
                key=_key(made, member),
                title=_("Negotiated deal in %(ticker)s on %(day)s")
                % {"ticker": made.security.ticker, "day": format_day(made.day)},
                facts="\n".join(map(explain, made.breaches.all())),
                rules_breached="XT 17.4, 17.5",
                measure=Measure.FINE if earlier else Measure.WARNING,
                amount=min(earlier * rules.deal_fine_step, rules.maximum_member_fine) or None,
            )
        attach_proposal(alert, proposal)


def _earlier_breaches(deal: Deal, member: Firm, *, months: int) -> int:
    """One whose case was closed without a sanction was not proven, and does not count."""
    deals = Deal.objects.filter(
        Q(member=member) | Q(other_member=member),
        market=deal.market,
        trade__time__gte=deal.entered_at - relativedelta(months=months),
        trade__lt=deal.trade_id,
    ).exclude(breaches=None)
    keys = [_key(each, member) for each in deals]
    return len(keys) - Sanction.objects.filter(key__in=keys, state=State.DROPPED).count()


def _key(deal: Deal, member: Firm) -> str:
    return f"deal/{member.pk}/{deal.pk}"
