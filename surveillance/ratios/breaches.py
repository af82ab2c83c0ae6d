"""What follows a day over a limit: the warning, the alert, and the proposed step of the ladder."""

from datetime import date
from itertools import groupby
from operator import attrgetter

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
from surveillance.alerts.actions import attach_proposal
from surveillance.alerts.kinds import AlertKind, Figures
from surveillance.alerts.services import keep_only, raise_alert
from surveillance.ratios.models import DailyRatio, RatioWarning
from surveillance.sanctions.models import Against, Measure, Sanction, State
from surveillance.sanctions.proposals import dismiss, propose

CLAUSES = {Market.XBOND: "XB III 5.4.5", Market.XTEND: "XT 5.4.5", Market.BETA: "BT 10.4.5"}


def _describe(figures: Figures) -> str:
    return (
        _("An order-to-trade ratio was over its limit in %(tickers)s. It is breach day %(number)d this year.")
        % figures
    )


BREACH = AlertKind("order-to-trade-ratio", _("Order-to-trade ratio over its limit"), _describe)


def follow_up(market: Market, day: date, *, earlier_in_breach: set[int]) -> None:
    """`earlier_in_breach` are the members that the day's last computation found over a limit.

    A day can be computed after later ones. If that changes its breaches, theirs move on the ladder.
    """
    breaches = DailyRatio.objects.filter(market=market, breached=True, day__year=day.year)
    in_breach = set(breaches.filter(day=day).values_list("member", flat=True))
    for member in Firm.objects.filter(pk__in=in_breach | earlier_in_breach).order_by("pk"):
        if member.pk not in in_breach:
            _withdraw(_key(market, member.pk, day))
        rows = breaches.filter(member=member).select_related("security").order_by("day", "security_id")
        # A day counts once, however many securities or ratios were over (XT par. 9).
        for number, (breach_day, of_day) in enumerate(groupby(rows, attrgetter("day")), start=1):
            if breach_day >= day:
                _follow_breach(member, list(of_day), number=number)
    keep_only(kind=BREACH, market=market, day=day, keys=[_key(market, member, day) for member in in_breach])


def _key(market: Market, member: int, day: date) -> str:
    return f"ratio/{market}/{member}/{day}"


def _follow_breach(member: Firm, rows: list[DailyRatio], *, number: int) -> None:
    market, day = Market(rows[0].market), rows[0].day
    key = _key(market, member.pk, day)
    query = {"q": member.name, "market": market, "since": str(day), "until": str(day), "breached": "on"}
    link = f"{reverse('ratios')}?{urlencode(query)}"
    figures = {"tickers": ", ".join(row.security.ticker for row in rows), "number": number}
    alert = raise_alert(
        kind=BREACH, key=key, market=market, day=day, parties=[member], figures=figures, link=link
    )
    _warn(member, rows, link)
    attach_proposal(alert, _propose_step(member, rows, key=key, number=number))


def _withdraw(key: str) -> None:
    """Once the member has been notified, the officer decides, and the alert says what changed."""
    if proposal := Sanction.objects.select_for_update().filter(key=key, state=State.PROPOSED).first():
        with translation.override(firms.operator().language):
            dismiss(proposal, by=None, note=str(_("The day was computed again, and no limit was exceeded.")))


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


def _propose_step(member: Firm, rows: list[DailyRatio], *, key: str, number: int) -> Sanction:
    market, day = Market(rows[0].market), rows[0].day
    rules = rules_on(market, day)
    measure, amount = (
        (Measure.FINE, rules.ratio_fine) if number > rules.ratio_warnings else (Measure.WARNING, None)
    )
    with translation.override(member.language):
        proposal = propose(
            party=member,
            market=market,
            against=Against.MEMBER,
            key=key,
            title=_("Order-to-trade ratio on %(day)s") % {"day": format_day(day)},
            facts=_facts(rows),
            rules_breached=CLAUSES[market],
            measure=measure,
            amount=amount,
            decide_by=rules.ratio_warning_period.end(day, current_calendar()),
        )
    undecided = Sanction.objects.filter(pk=proposal.pk, resolution=None).exclude(state=State.DROPPED)
    if undecided.exclude(proposed_measure=measure).update(proposed_measure=measure, proposed_fine=amount):
        audit.record(
            "ratio.step-corrected", f"case:{proposal.reference}", by=None, measure=measure, fine=amount
        )
    return proposal
