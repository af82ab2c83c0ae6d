from collections.abc import Iterable, Iterator
from datetime import date

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm, User
from exchange.authority.reports import tell_authority
from exchange.cases.deadlines import Deadline
from exchange.cases.models import Case, LetterPrintout
from exchange.cases.steps import take_step
from exchange.errors import NotAllowed, Refused
from exchange.files.models import StoredFile
from exchange.interests.services import check_impartial
from exchange.web.formats import format_day
from surveillance.inspections.models import DataRequest, Inspection, State, Step
from trading.members.models import Membership

AUTHORITY, KELER = "authority", "keler"
RECIPIENTS = {AUTHORITY: _("The supervisory authority"), KELER: "KELER"}  # and nobody else (XB III 2.7)


@transaction.atomic
def order_inspection(
    *,
    by: User,
    member: Firm,
    market: str,
    subject: str,
    scope: str,
    starts_on: date,
    inspectors: Iterable[User],
    jointly_with: str = "",
) -> Inspection:
    _check_member(member, market)
    _check_ahead(starts_on, field="starts_on")
    for person in (by, *inspectors):
        check_impartial(person, member)
    named = [person.pk for person in inspectors]
    case = Inspection(
        market=market,
        party=member,
        title=subject,
        starts_on=starts_on,
        inspector_ids=named,
        jointly_with=jointly_with,
    )
    take_step(case, Step.ORDER, by=by, note=scope, changes={"inspectors": named, "starts_on": starts_on})
    return case


def renew_mandate(case: Inspection, *, by: User, scope: str, inspectors: Iterable[User]) -> None:
    """Open to any impartial officer, or the case would be stuck once its inspectors have left."""
    for person in (by, *inspectors):
        check_impartial(person, case.party)
    case.inspector_ids = [person.pk for person in inspectors]
    take_step(case, Step.RENEW, by=by, note=scope, changes={"inspectors": case.inspector_ids})


@transaction.atomic
def open_data_request(
    *, by: User, member: Firm, market: str, subject: str, text: str, due: date
) -> DataRequest:
    _check_member(member, market)
    case = DataRequest(market=market, party=member, title=subject)
    _write(case, Step.ORDER, by=by, text=text, due=due)
    return case


def request_data(case: Case, *, by: User, text: str, due: date) -> None:
    _write(case, Step.REQUEST, by=by, text=text, due=due)


def send_report(case: Case, *, by: User, text: str, due: date) -> None:
    if isinstance(case, Inspection) and clock.today() < case.starts_on:
        message = _("The inspection starts on %(day)s.") % {"day": format_day(case.starts_on)}
        raise Refused(message, clause="XB III 2.7")
    _write(case, Step.REPORT, by=by, text=text, due=due)


def answer(case: Case, *, by: User, text: str, attachment: StoredFile | None = None) -> None:
    take_step(case, Step.ANSWER, by=by, note=text, files=[attachment] if attachment else [])


def comment(case: Case, *, by: User, text: str, attachment: StoredFile | None = None) -> None:
    take_step(case, Step.COMMENT, by=by, note=text, files=[attachment] if attachment else [])


def finish(case: Case, *, by: User) -> None:
    """Its letter is the final report: the findings, and the member's comments word for word."""
    _check_may_examine(case, by)
    if case.state == State.REPORTED and not (deadline := next(deadlines(case))).has_passed:
        message = _("The report must carry the member's comment, which may come until the end of %(day)s.")
        raise Refused(message % {"day": format_day(deadline.day)}, clause="XB III 2.7")
    take_step(case, Step.FINISH, by=by)


def close(case: Case, *, by: User, note: str) -> None:
    _check_may_examine(case, by)
    take_step(case, Step.CLOSE, by=by, note=note)


@transaction.atomic
def hand_over(case: Case, *, by: User, recipient: str, note: str) -> None:
    """The authority gets it by mail and in its portal. KELER gets it from staff, and this is the record."""
    check_impartial(by, case.party)
    printed = LetterPrintout.objects.filter(letter__event__case=case, letter__event__step=Step.FINISH).first()
    if case.state == State.FINISHED and printed is None:
        raise Refused(_("The report is still being printed. Try again in a minute."))
    take_step(case, Step.HAND_OVER, by=by, note=f"{RECIPIENTS[recipient]}: {note}", changes={"to": recipient})
    if printed and recipient == AUTHORITY:
        subject = f"{case.party}: {case.title}"
        tell_authority(
            by=by, subject=subject, text=note, clause="XB III 2.7", attachment=printed.file, restricted=True
        )


def deadlines(case: Case) -> Iterator[Deadline]:
    if case.state == State.REQUESTED:
        letter, task, clause = case.last(Step.ORDER, Step.REQUEST), _("Supply the data"), "XB III 2.6"
    elif case.state == State.REPORTED:
        letter, task, clause = case.last(Step.REPORT), _("Comment on the report"), "XB III 2.7"
    else:
        return
    assert letter.due
    reasoning = _("Set in the letter of %(day)s") % {"day": format_day(letter.day)}
    yield Deadline(task=task, day=letter.due, reasoning=reasoning, clause=clause)


def _write(case: Case, step: Step, *, by: User, text: str, due: date) -> None:
    _check_may_examine(case, by)
    _check_ahead(due, field="due")
    take_step(case, step, by=by, note=text, due=due)


def _check_may_examine(case: Case, by: User) -> None:
    check_impartial(by, case.party)
    if isinstance(case, Inspection) and by.pk not in case.inspector_ids and by != case.opened_by:
        raise NotAllowed(_("The letter of mandate does not name you."), clause="XB III 2.4")


def _check_member(firm: Firm, market: str) -> None:
    if not Membership.objects.filter(firm=firm, market=market).exists():
        raise Refused(
            _("This firm has no trading right on this market."), clause="XB III 2.1", field="member"
        )


def _check_ahead(day: date, *, field: str) -> None:
    if day < clock.today():
        raise Refused(_("This day has passed."), field=field)
