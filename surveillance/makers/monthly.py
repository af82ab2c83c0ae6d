"""Once a month is complete: each market maker's report (MM 3.1), and notices where there is no agreement."""

from datetime import date
from itertools import groupby
from operator import attrgetter
from typing import Any

from django.conf import settings
from django.core.files.base import ContentFile
from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm
from exchange.audit import log as audit
from exchange.calendar.periods import ONE_DAY
from exchange.files.pdf import render_pdf
from exchange.files.storage import stored
from exchange.markets.market import Market
from exchange.outbox import messages as outbox
from surveillance.alerts.kinds import AlertKind
from surveillance.alerts.services import keep_only, raise_alert
from surveillance.daily.months import A_MONTH, complete_months
from surveillance.makers.letters import write_to
from surveillance.makers.models import MakingMonth, MakingReport, Presence
from surveillance.makers.notices import send_notices
from surveillance.makers.presence import refigure, take_turn

MISSED = AlertKind(
    "market-making-missed",
    _("Market maker missed a month"),
    lambda figures: (
        _("The month was missed in %(tickers)s, so the agreement is to be terminated (MM 3.1.2).") % figures
    ),
)


def close_months() -> None:
    last = MakingMonth.objects.aggregate(last=Max("month"))["last"]
    for month in complete_months("makers", since=last and last + A_MONTH):
        bound = _days(month).filter(has_agreement=True)
        for member in Firm.objects.filter(pk__in=bound.values("member")):
            _report(member, month)
        send_notices(month, _days(month))
        MakingMonth.objects.get_or_create(month=month)


@outbox.slow
def follow_excuse(since: str) -> None:
    first = date.fromisoformat(since)
    refigure(first)
    _correct(MakingReport.objects.filter(month__gte=first.replace(day=1)))


@outbox.slow
def follow_review(market: str, day: str) -> None:
    """A day may be computed again after its month was reported."""
    if market == Market.XBOND:
        _correct(MakingReport.objects.filter(month=date.fromisoformat(day).replace(day=1)))


def _correct(reports: QuerySet[MakingReport]) -> None:
    for report in reports.filter(corrects=None).select_related("member"):
        _report(report.member, report.month)


def _report(member: Firm, month: date) -> None:
    """It looks again after sending, because the figures may change while the PDF is made."""
    days = _days(month).filter(member=member, has_agreement=True).select_related("security")
    while True:
        by_security = groupby(days.order_by("security__ticker", "day"), attrgetter("security"))
        lines = [_line(list(rows)) for _security, rows in by_security]
        sent = _standing(month).filter(member=member).first()
        if sent and _figures(sent.lines) == _figures(lines):
            return
        missed = any(line["missed"] for line in lines)
        _send(MakingReport(member=member, month=month, lines=lines, missed=missed, corrects=sent))


def _days(month: date) -> QuerySet[Presence]:
    return Presence.objects.filter(day__gte=month, day__lt=month + A_MONTH).defer("statuses", "continuous")


def _standing(month: date) -> QuerySet[MakingReport]:
    return MakingReport.objects.filter(month=month, correction=None)


def _figures(lines: list[dict[str, Any]]) -> dict[str, object]:
    return {line["isin"]: line["days"] for line in lines}


def _line(rows: list[Presence]) -> dict[str, Any]:
    """More than half of the days (MM 2.1.1). A day with no eligible time is left out."""
    due, met = sum(row.met is not None for row in rows), sum(bool(row.met) for row in rows)
    return {
        "isin": rows[0].security.isin,
        "ticker": rows[0].security.ticker,
        "days_due": due,
        "days_met": met,
        "missed": 0 < due >= 2 * met,
        "days": [
            {
                "day": row.day.isoformat(),
                "percent": str(row.percent) if row.eligible else None,
                "met": row.met,
            }
            for row in rows
        ],
    }


def lines_of(report: MakingReport) -> list[dict[str, Any]]:
    return [
        line | {"days": [each | {"day": date.fromisoformat(each["day"])} for each in line["days"]]}
        for line in report.lines
    ]


def _send(report: MakingReport) -> None:
    with translation.override(report.member.language):
        context = {"report": report, "lines": lines_of(report), "operator": settings.OPERATOR_NAME}
        pdf = render_pdf("makers/pdf.html", context)
    with stored(ContentFile(pdf, name=f"market-making-{report.month:%Y-%m}.pdf")) as report.pdf:
        _file_and_mail(report)


@transaction.atomic
def _file_and_mail(report: MakingReport) -> None:
    take_turn()
    member, month, last_day = report.member, report.month, report.month + A_MONTH - ONE_DAY
    if _standing(month).filter(member=member).first() != report.corrects:
        return
    report.pdf.save()
    report.save()
    audit.record("making.reported", report, by=None, firm=member.pk, month=month, missed=report.missed)
    write_to(member, "making_report", report=report, attachment=report.pdf)
    if report.missed:
        raise_alert(
            kind=MISSED,
            key=f"{member.pk}/{month}",
            market=Market.XBOND,
            day=last_day,
            parties=[member],
            figures={"tickers": ", ".join(line["ticker"] for line in report.lines if line["missed"])},
            link=report.get_absolute_url(),
        )
    keys = [f"{each.member_id}/{month}" for each in _standing(month).filter(missed=True)]
    keep_only(kind=MISSED, market=Market.XBOND, day=last_day, keys=keys)
