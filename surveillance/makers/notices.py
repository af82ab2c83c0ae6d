"""A member that makes a market without an agreement is told to sign one or stop (MM 2.2.2)."""

from datetime import date

from django.db import transaction
from django.db.models import Count, QuerySet
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.audit import log as audit
from exchange.calendar.models import current_calendar
from exchange.calendar.periods import ONE_DAY
from exchange.markets.market import Market
from exchange.markets.parameters import bond_rules_on
from exchange.web.formats import format_day
from surveillance.alerts.kinds import AlertKind, Figures
from surveillance.alerts.services import raise_alert
from surveillance.daily.months import A_MONTH
from surveillance.makers.agreements import makers
from surveillance.makers.letters import write_to
from surveillance.makers.models import Agreement, MakingNotice, Presence
from surveillance.makers.presence import take_turn
from surveillance.sanctions.models import Against
from surveillance.sanctions.proposals import propose
from trading.members.models import makes_market

Outcome = MakingNotice.Outcome


def _describe(figures: Figures) -> str:
    sentence = _(
        "The member had until %(due)s to sign or stop, and still made a market in %(ticker)s on %(day)s."
    )
    days = {name: format_day(date.fromisoformat(figures[name])) for name in ("due", "day")}
    return sentence % (figures | days)


UNAGREED = AlertKind("market-making-unagreed", _("Market making without an agreement"), _describe)


@transaction.atomic
def send_notices(month: date, days: QuerySet[Presence]) -> None:
    """A notice goes by e-mail and to the member's desk, and so is received on the day it is sent."""
    take_turn()
    calendar, today = current_calendar(), clock.today()
    trading_days = calendar.trading_days_between(month - ONE_DAY, month + A_MONTH - ONE_DAY)
    met = days.filter(has_agreement=False, met=True).order_by().values("member", "security")
    due = bond_rules_on(today).making_notice_period.end(today, calendar)
    for found in met.annotate(days=Count("pk")).filter(days__gt=trading_days // 2):
        member, security = found["member"], found["security"]
        earlier = MakingNotice.objects.filter(member=member, security=security)
        is_told = earlier.filter(month=month).exists() or earlier.filter(outcome=Outcome.OPEN).exists()
        if is_told or makers().filter(firm=member, security=security).exists():
            continue
        notice = MakingNotice.objects.create(member_id=member, security_id=security, month=month, due=due)
        audit.record("making.notice-sent", notice, by=None, firm=member, due=due)
        write_to(notice.member, "making_notice", notice=notice)


@transaction.atomic
def follow_notices() -> None:
    """A member whose request awaits the operator's signature is not blamed for the wait."""
    for notice in MakingNotice.objects.select_for_update().filter(outcome=Outcome.OPEN):
        whose = {"member": notice.member, "security": notice.security}
        later = Presence.objects.filter(**whose, day__gt=notice.due, met=True, has_agreement=False)
        if makes_market(notice.member, notice.security):
            notice.outcome = Outcome.SIGNED
        elif Agreement.objects.filter(
            member=notice.member, ended_at=None, requested=notice.security
        ).exists():
            continue
        elif presence := later.order_by("day").first():
            notice.outcome = Outcome.IGNORED
            _escalate(notice, presence)
        elif clock.today() > notice.due + A_MONTH:
            notice.outcome = Outcome.STOPPED
        else:
            continue
        notice.save()
        audit.record("making.notice-closed", notice, by=None, firm=notice.member_id, outcome=notice.outcome)


def _escalate(notice: MakingNotice, presence: Presence) -> None:
    key = f"making-notice/{notice.pk}"
    figures = {"due": str(notice.due), "day": str(presence.day), "ticker": notice.security.ticker}
    raise_alert(
        kind=UNAGREED,
        key=key,
        market=Market.XBOND,
        day=presence.day,
        parties=[notice.member],
        security=notice.security,
        figures=figures,
        link=presence.get_absolute_url(),
    )
    with translation.override(notice.member.language):
        propose(
            party=notice.member,
            market=Market.XBOND,
            against=Against.MEMBER,
            key=key,
            title=str(UNAGREED.label),
            facts=_describe(figures),
            rules_breached="MM 2.2.2",
        )
