"""What follows a day over a limit: the warning, the alert, and the proposed step of the ladder."""

from datetime import date

from django.urls import reverse
from django.utils import translation
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from exchange.accounts import firms
from exchange.accounts.models import Firm
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.calendar.models import current_calendar
from exchange.mail.letters import absolute_url, send_letter
from exchange.markets.market import Market
from exchange.markets.parameters import rules_on
from exchange.web.formats import format_day, format_number
from surveillance.alerts.kinds import AlertKind, Figures
from surveillance.alerts.services import keep_only, raise_alert
from surveillance.ratios.models import DailyRatio, RatioWarning
from surveillance.sanctions.models import Against, Measure
from surveillance.sanctions.proposals import propose

CLAUSES = {Market.XBOND: "XB III 5.4.5", Market.XTEND: "XT 5.4.5", Market.BETA: "BT 10.4.5"}


def _describe(figures: Figures) -> str:
    return (
        _("An order-to-trade ratio was over its limit in %(tickers)s. It is breach day %(number)d this year.")
        % figures
    )


BREACH = AlertKind("order-to-trade-ratio", _("Order-to-trade ratio over its limit"), _describe)


def follow_up(market: Market, day: date) -> None:
    """A day counts once, however many securities or ratios were over (XT par. 9)."""
    breaches = DailyRatio.objects.filter(market=market, breached=True).select_related("security")
    keys = []
    for member in Firm.objects.filter(pk__in=breaches.filter(day=day).values("member")):
        this_year = breaches.filter(member=member, day__range=(day.replace(month=1, day=1), day))
        rows, number = list(this_year.filter(day=day)), this_year.order_by().values("day").distinct().count()
        keys.append(key := f"ratio/{market}/{member.pk}/{day}")
        link = f"{reverse('ratios')}?{urlencode({'since': str(day), 'until': str(day), 'breached': 'on'})}"
        figures = {"tickers": ", ".join(row.security.ticker for row in rows), "number": number}
        raise_alert(
            kind=BREACH, key=key, market=market, day=day, parties=[member], figures=figures, link=link
        )
        _warn(member, rows, link)
        _propose_step(member, rows, key=key, number=number)
    keep_only(kind=BREACH, market=market, day=day, keys=keys)


def _facts(rows: list[DailyRatio]) -> str:
    sentence = _(
        "On %(day)s in %(ticker)s the count ratio was %(count)s (limit %(count_limit)s), and the volume "
        "ratio %(volume)s (limit %(volume_limit)s)."
    )
    return "\n".join(
        sentence
        % {
            "day": format_day(row.day),
            "ticker": row.security.ticker,
            "count": format_number(row.count_ratio),
            "count_limit": format_number(row.count_limit),
            "volume": format_number(row.volume_ratio),
            "volume_limit": format_number(row.volume_limit),
        }
        for row in rows
    )


def _warn(member: Firm, rows: list[DailyRatio], link: str) -> None:
    """At once, so that the three days are kept however long the case takes."""
    market, day = Market(rows[0].market), rows[0].day
    warning, is_new = RatioWarning.objects.get_or_create(member=member, market=market, day=day)
    if not is_new:
        return
    audit.record("ratio.warned", warning, by=None, firm=member.pk, market=market, day=day)
    with translation.override(member.language):
        context = {"market": market.label, "day": day, "facts": _facts(rows), "clause": CLAUSES[market]}
    send_letter(
        "letters/ratio_warning.txt",
        context | {"link": absolute_url(link)},
        to=sorted(user.email for user in firms.holders([Role.FIRM_ADMINISTRATOR], at=member)),
        language=member.language,
    )


def _propose_step(member: Firm, rows: list[DailyRatio], *, key: str, number: int) -> None:
    market, day = Market(rows[0].market), rows[0].day
    rules = rules_on(market, day)
    is_fined = number > rules.ratio_warnings
    with translation.override(member.language):
        propose(
            party=member,
            market=market,
            against=Against.MEMBER,
            key=key,
            title=_("Order-to-trade ratio on %(day)s") % {"day": format_day(day)},
            facts=_facts(rows),
            rules_breached=CLAUSES[market],
            measure=Measure.FINE if is_fined else Measure.WARNING,
            amount=rules.ratio_fine if is_fined else None,
            decide_by=rules.ratio_warning_period.end(day, current_calendar()),
        )
