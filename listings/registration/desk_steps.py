"""What the listing desk does while it reviews a request."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import override

from exchange import clock
from exchange.accounts.models import User
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.web.formats import format_day
from listings.documents import periods
from listings.registration.conditions import conditions_of, fulfilments
from listings.registration.deadlines import CURE_CLAUSE
from listings.registration.face_value import unmet_requirements
from listings.registration.models import Filing, Purpose, Requirement, Step, WaiverGround
from listings.requests.drafts import set_open


@transaction.atomic
def send_deficiency_notice(filing: Filing, *, by: User, defects: str, due: date) -> None:
    due = periods.cure_day(filing, due, clause=CURE_CLAUSE)
    take_step(filing, Step.ASK_FOR_CURE, by=by, note=defects, due=due)
    set_open(filing.form, is_open=True)


def call_hearing(filing: Filing, *, by: User, day: date, time_and_place: str, persons: str) -> None:
    if day < clock.today():
        raise Refused(_("A hearing cannot be called for a past day."), clause="XB II 5.7", field="day")
    with override(filing.issuer.language):
        note = _("The operator will hear these persons on %(day)s, %(place)s (XB II 5.7):\n%(persons)s") % {
            "day": format_day(day),
            "place": time_and_place,
            "persons": persons,
        }
    take_step(filing, Step.CALL_HEARING, by=by, note=note)


def awaits_minutes(filing: Filing) -> bool:
    last = filing.events.filter(step__in=[Step.CALL_HEARING, Step.RECORD_HEARING]).last()
    return last is not None and last.step == Step.CALL_HEARING


def record_hearing(filing: Filing, *, by: User, note: str) -> None:
    if not awaits_minutes(filing):
        raise Refused(_("No hearing has been called."), clause="XB II 5.7")
    take_step(filing, Step.RECORD_HEARING, by=by, note=note)


def suspend(filing: Filing, *, by: User, reasons: str) -> None:
    take_step(filing, Step.SUSPEND, by=by, note=reasons)


def resume(filing: Filing, *, by: User, note: str) -> None:
    take_step(filing, Step.RESUME, by=by, note=note)


def waivable(filing: Filing) -> list[Requirement]:
    """A condition for trading is waived before the approval too, so that the signatory decides on it."""
    to_come = [key for key, met_at in fulfilments(filing) if met_at is None]
    return [Requirement(key) for key in [*unmet_requirements(filing), *to_come] if key not in filing.waivers]


def waive(filing: Filing, *, by: User, requirement: str, ground: str, reasons: str) -> None:
    if requirement not in waivable(filing):
        raise Refused(_("This needs no waiver."), clause="XB II 5.21", field="requirement")
    filing.waivers[requirement] = {"ground": ground, "reasons": reasons}
    with override(filing.issuer.language):
        note = f"{Requirement(requirement).label}\n{WaiverGround(ground).label}\n{reasons}"
    take_step(filing, Step.WAIVE, by=by, note=note, changes={"requirement": requirement, "ground": ground})


def can_lapse(filing: Filing) -> bool:
    """A series that never started is delisted first (XB II 13.4 h). A tap has no entry of its own."""
    if filing.security and filing.security.delisted:
        return True
    return filing.purpose == Purpose.TAP and any(condition.is_missed for condition in conditions_of(filing))


def close(filing: Filing, *, by: User, note: str) -> None:
    if not can_lapse(filing):
        message = _("Only the case of a delisted series, or of a tap that missed a condition, can be closed.")
        raise Refused(message, clause="XB II 13.4")
    take_step(filing, Step.CLOSE, by=by, note=note)
