"""Each member's monthly report, sent once all of the month's days have been computed (XB III 5.4.1)."""

from collections.abc import Iterator
from contextlib import ExitStack
from datetime import date
from io import BytesIO

from django.conf import settings
from django.core.files.base import ContentFile
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import firms
from exchange.accounts.models import Firm
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.files.pdf import render_pdf
from exchange.files.storage import stored
from exchange.mail.letters import absolute_url, send_letter
from exchange.tables import Value, write_xlsx
from exchange.tables.responses import XLSX
from surveillance.daily.months import A_MONTH, complete_months
from surveillance.ratios.models import DailyRatio, RatioReport
from trading.members.models import Membership, RightChange


def send_monthly_reports() -> None:
    last = RatioReport.objects.values_list("month", flat=True).first()  # a crash may have left it half sent
    for month in complete_months("ratios", since=last):
        sent = RatioReport.objects.filter(month=month).values("member")
        for member in Firm.objects.filter(pk__in=_members_in(month)).exclude(pk__in=sent):
            _send(member, month)


def _members_in(month: date) -> set[int]:
    found = set()
    for membership in Membership.objects.prefetch_related("history"):
        turns = sorted(
            (change.at, change.kind == RightChange.Kind.ADMITTED)
            for change in membership.history.all()
            if change.kind in (RightChange.Kind.ADMITTED, RightChange.Kind.ENDED)
        )
        before = [admitted for at, admitted in turns if clock.day_of(at) < month]
        if (before and before[-1]) or any(month <= clock.day_of(at) < month + A_MONTH for at, _how in turns):
            found.add(membership.firm_id)
    return found


def _send(member: Firm, month: date) -> None:
    ratios = DailyRatio.objects.filter(member=member, day__gte=month, day__lt=month + A_MONTH)
    ratios = ratios.select_related("security").order_by("day", "security__ticker")
    breach_days = len({row.day for row in ratios if row.breached})
    report = RatioReport(member=member, month=month, breach_days=breach_days)
    with ExitStack() as files:
        if ratios:
            name = f"ratios-{month:%Y-%m}"
            with translation.override(member.language):
                pdf, xlsx = _pdf(report, ratios), _workbook(ratios)
            report.pdf = files.enter_context(stored(ContentFile(pdf, name=f"{name}.pdf")))
            report.xlsx = files.enter_context(
                stored(ContentFile(xlsx, name=f"{name}.xlsx"), content_type=XLSX)
            )
        _file_and_mail(report)


@transaction.atomic
def _file_and_mail(report: RatioReport) -> None:
    Firm.objects.select_for_update(no_key=True).get(pk=report.member_id)
    if RatioReport.objects.filter(member=report.member, month=report.month).exists():
        return
    for file in filter(None, (report.pdf, report.xlsx)):
        file.save()
    report.save()
    audit.record("ratio.reported", report, by=None, firm=report.member_id, month=report.month)
    send_letter(
        "letters/ratio_report.txt",
        {"report": report, "link": absolute_url(reverse("ratio-reports"))},
        to=sorted(user.email for user in firms.holders([Role.FIRM_ADMINISTRATOR], at=report.member)),
        language=report.member.language,
        attachment=report.pdf,
    )


def _pdf(report: RatioReport, ratios: QuerySet[DailyRatio]) -> bytes:
    return render_pdf(
        "ratios/pdf.html", {"report": report, "ratios": ratios, "operator": settings.OPERATOR_NAME}
    )


def _workbook(ratios: QuerySet[DailyRatio]) -> bytes:
    figures = {
        "messages": _("Weighted messages"),
        "fills": _("Fills"),
        "count_ratio": _("Count ratio"),
        "count_limit": _("Count limit"),
        "pieces": _("Weighted pieces"),
        "filled": _("Filled pieces"),
        "volume_ratio": _("Volume ratio"),
        "volume_limit": _("Volume limit"),
        "breached": _("Breach"),
    }
    rows: Iterator[list[Value]] = (
        [row.day, row.get_market_display(), row.security.ticker, *(getattr(row, name) for name in figures)]
        for row in ratios
    )
    write_xlsx([_("Day"), _("Market"), _("Security"), *figures.values()], rows, workbook := BytesIO())
    return workbook.getvalue()
