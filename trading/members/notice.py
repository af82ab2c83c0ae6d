"""A member gives up its trading right (XB III 1.4). It ends on its day, however late staff sign."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.calendar.models import current_calendar
from exchange.cases.procedure import Procedure, Stage, Transition
from exchange.cases.steps import take_step
from exchange.errors import Conflict, Refused
from exchange.markets.parameters import rules_on
from exchange.resolutions.services import draft_resolution, sign_drafts
from exchange.resolutions.steps import signing_steps
from exchange.web.formats import format_day
from exchange.web.forms import DayField
from trading.members import standing
from trading.members.admission import READERS
from trading.members.measures import TERMINATION, MembershipForm, facts, new_case
from trading.members.models import Ground, Membership, RightCase, RightChange

GIVEN, DRAFTED, CONFIRMED, WITHDRAWN, LAPSED = "given", "drafted", "confirmed", "withdrawn", "lapsed"
OPEN = (GIVEN, DRAFTED)
GIVE, DRAFT, WITHDRAW, LAPSE = "give", "draft", "withdraw", "lapse"


@transaction.atomic
def give_notice(*, by: User, membership: Membership, last_day: date | None) -> RightCase:
    today = clock.today()
    period = rules_on(membership.market, today).notice_period
    earliest = period.end(today, current_calendar())
    if last_day and last_day < earliest:
        reason = _("The period of notice is %(period)s, so the earliest last day is %(day)s.")
        values = {"period": period, "day": format_day(earliest)}
        raise Refused(reason % values, clause="XB III 1.4", field="last_day")
    case = new_case(NOTICE.key, membership, Ground.NOTICE, last_day=last_day or earliest)
    take_step(case, GIVE, by=by)
    standing.put_under_notice(membership, by=by, last_day=case.last_day)
    return case


@transaction.atomic
def draft(case: RightCase, *, by: User) -> None:
    take_step(case, DRAFT, by=by)
    draft_resolution(case, by=by, title=TERMINATION.label, template="resolutions/member_notice.html")


def is_running(case: RightCase) -> bool:
    """Neither its own day nor a resolution has ended the right yet."""
    running = Membership.objects.current().filter(pk=case.membership_id, last_day=case.last_day)
    return running.exists()


@transaction.atomic
def withdraw(case: RightCase, *, by: User) -> None:
    take_step(case, WITHDRAW, by=by)
    if not is_running(case):
        raise Conflict(_("This trading right has ended."), clause="XB III 1.4")
    case.drafts.all().delete()
    standing.put_under_notice(case.membership, by=by, last_day=None)


@transaction.atomic
def lapse_if_overtaken(change: int) -> None:
    """A right that a resolution has ended leaves nothing for an earlier notice to end."""
    made = RightChange.objects.get(pk=change)
    if made.kind == RightChange.Kind.ENDED and made.ground != Ground.NOTICE:
        notices = RightCase.objects.filter(kind=NOTICE.key, membership=made.membership, state__in=OPEN)
        for case in notices.filter(opened_at__lte=made.at, last_day__gte=clock.day_of(made.at)):
            lapse(case, by=None)


def lapse(case: RightCase, *, by: User | None) -> None:
    take_step(case, LAPSE, by=by)
    if is_running(case):
        raise Refused(_("A notice lapses only if the right has ended in another way."))
    case.drafts.all().delete()


class NoticeForm(MembershipForm):
    last_day = DayField(
        label=_("Last day"),
        required=False,
        help_text=_("Leave it empty for the earliest day that the period of notice allows."),
    )


NOTICE: Procedure[RightCase] = Procedure(
    key="member-notice",
    label=_("A member's notice"),
    model=RightCase,
    readers=READERS,
    facts=facts,
    stages={
        GIVEN: Stage(_("Notice given"), Role.MARKET_SUPERVISOR),
        DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY, shown_as=GIVEN),
        CONFIRMED: Stage(_("Signed")),
        WITHDRAWN: Stage(_("Withdrawn")),
        LAPSED: Stage(_("Lapsed")),
    },
    steps={
        GIVE: Transition(
            label=_("Give notice"),
            done=_("Notice given"),
            by=Role.FIRM_ADMINISTRATOR,
            target=GIVEN,
            form=NoticeForm,
            service=give_notice,
            guidance=_("The right ends after its last day. You can withdraw until the resolution is signed."),
            offered=lambda case: False,  # reached from the member's page
        ),
        DRAFT: Transition(
            label=_("Draft the resolution"),
            done=_("Resolution drafted"),
            by=Role.MARKET_SUPERVISOR,
            sources=(GIVEN,),
            target=DRAFTED,
            service=draft,
            internal=True,
        ),
        WITHDRAW: Transition(
            label=_("Withdraw the notice"),
            done=_("Notice withdrawn"),
            by=Role.FIRM_ADMINISTRATOR,
            sources=OPEN,
            target=WITHDRAWN,
            service=withdraw,
            offered=is_running,
        ),
        LAPSE: Transition(
            label=_("Let the notice lapse"),
            done=_("The right has ended in another way"),
            by=Role.MARKET_SUPERVISOR,
            sources=OPEN,
            target=LAPSED,
            service=lapse,
            automatic=True,
            offered=lambda case: False,
        ),
        **signing_steps(sign_drafts, signed={DRAFTED: CONFIRMED}, returned=GIVEN),
    },
)
