from django.db.models import QuerySet
from django.http import FileResponse, Http404

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.files.storage import download
from surveillance.ratios.models import DailyRatio, RatioReport

OVERSEERS = (Role.SURVEILLANCE_OFFICER, Role.SIGNATORY, Role.AUTHORITY)
AT_THE_MEMBER = (Role.FIRM_ADMINISTRATOR, Role.DROP_COPY)  # a ratio covers every trader group


def may_read_ratios(user: object) -> bool:
    return isinstance(user, User) and (
        user.holds(*OVERSEERS) or any(firm.is_investment_firm for firm in user.firms_as(*AT_THE_MEMBER))
    )


def ratios_seen_by(user: User) -> QuerySet[DailyRatio]:
    ratios = DailyRatio.objects.select_related("member", "security")
    return ratios if user.holds(*OVERSEERS) else ratios.filter(member__in=user.firms_as(*AT_THE_MEMBER))


def reports_seen_by(user: User) -> QuerySet[RatioReport]:
    reports = RatioReport.objects.select_related("member", "pdf", "xlsx")
    return reports if user.holds(*OVERSEERS) else reports.filter(member__in=user.firms_as(*AT_THE_MEMBER))


def file_of(report: RatioReport, kind: str) -> FileResponse:
    if file := {"pdf": report.pdf, "xlsx": report.xlsx}.get(kind):
        return download(file)
    raise Http404
