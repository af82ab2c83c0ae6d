"""Once a month is complete: each market maker's report (MM 3.1), and notices where there is no agreement."""

from datetime import date
from itertools import groupby
from operator import attrgetter
from typing import Any

from django.conf import settings
from django.core.files.base import ContentFile
from django.db import transaction
from django.db.models import Max
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm
from exchange.audit import log as audit
from exchange.calendar.periods import ONE_DAY
from exchange.files.pdf import render_pdf
from exchange.files.storage import stored
from exchange.markets.market import Market
from surveillance.alerts.kinds import AlertKind
from surveillance.alerts.services import raise_alert
from surveillance.daily.months import A_MONTH, complete_months
from surveillance.makers.letters import write_to
from surveillance.makers.models import MakingMonth, MakingReport, Presence
from surveillance.makers.notices import send_notices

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
        days = Presence.objects.filter(day__gte=month, day__lt=month + A_MONTH).defer(
            "statuses", "continuous"
        )
        bound = days.filter(has_agreement=True).select_related("security").order_by("security__ticker", "day")
        sent = MakingReport.objects.filter(month=month).values("member")
        for member in Firm.objects.filter(pk__in=bound.values("member")).exclude(pk__in=sent):
            by_security = groupby(bound.filter(member=member), attrgetter("security"))
            _send(member, month, [_line(list(rows)) for _security, rows in by_security])
        send_notices(month, days)
        MakingMonth.objects.get_or_create(month=month)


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


def _send(member: Firm, month: date, lines: list[dict[str, Any]]) -> None:
    report = MakingReport(
        member=member, month=month, lines=lines, missed=any(line["missed"] for line in lines)
    )
    with translation.override(member.language):
        context = {"report": report, "lines": lines_of(report), "operator": settings.OPERATOR_NAME}
        pdf = render_pdf("makers/pdf.html", context)
    with stored(ContentFile(pdf, name=f"market-making-{month:%Y-%m}.pdf")) as report.pdf:
        _file_and_mail(report)


@transaction.atomic
def _file_and_mail(report: MakingReport) -> None:
    member, month = Firm.objects.select_for_update(no_key=True).get(pk=report.member_id), report.month
    if MakingReport.objects.filter(member=member, month=month).exists():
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
            day=month + A_MONTH - ONE_DAY,
            parties=[member],
            figures={"tickers": ", ".join(line["ticker"] for line in report.lines if line["missed"])},
            link=report.get_absolute_url(),
        )
