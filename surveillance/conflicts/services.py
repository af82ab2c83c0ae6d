from datetime import date

from django.db import transaction
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.authority.reports import tell_authority
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.files.models import StoredFile
from exchange.resolutions.models import Resolution
from exchange.resolutions.services import draft_resolution
from exchange.web.formats import format_day
from surveillance.conflicts.models import ConflictClaim

RECORD, MOVE_MEETING, RECORD_VIEW, DRAFT = "record", "move-meeting", "record-view", "draft-decision"


@transaction.atomic
def record_claim(
    *,
    by: User,
    market: str,
    claimant: str,
    claim: str,
    meeting_on: date,
    attachment: StoredFile | None = None,
) -> ConflictClaim:
    case = ConflictClaim(market=market, title=claimant, claimant=claimant, meeting_on=meeting_on)
    _check_ahead(meeting_on)
    take_step(case, RECORD, by=by, note=claim, files=[attachment] if attachment else [])
    _invite_authority(case, by=by, attachment=attachment)
    return case


@transaction.atomic
def move_meeting(case: ConflictClaim, *, by: User, meeting_on: date, note: str) -> None:
    _check_ahead(meeting_on)
    case.meeting_on = meeting_on
    take_step(case, MOVE_MEETING, by=by, note=note, changes={"meeting_on": meeting_on})
    _invite_authority(case, by=by)


def record_view(case: ConflictClaim, *, by: User, is_conflict: bool, note: str) -> None:
    case.authority_finds_conflict = is_conflict
    take_step(case, RECORD_VIEW, by=by, note=note, changes={"is_conflict": is_conflict})


@transaction.atomic
def draft_decision(
    case: ConflictClaim,
    *,
    by: User,
    is_conflict: bool,
    reasons: str,
    measures: str = "",
    why_differing: str = "",
) -> None:
    if clock.today() < case.meeting_on:
        message = _("The board decides at its meeting, on %(day)s.")
        raise Refused(message % {"day": format_day(case.meeting_on)}, clause="XB V 3.3")
    if is_conflict and not measures:
        raise Refused(_("Name the measures that resolve the conflict."), clause="XB V 3.6", field="measures")
    if case.authority_finds_conflict not in (None, is_conflict) and not why_differing:
        message = _("The decision differs from the authority's view. Say why.")
        raise Refused(message, clause="XB V 3.4", field="why_differing")
    take_step(case, DRAFT, by=by, changes={"is_conflict": is_conflict})
    draft_resolution(
        case,
        by=by,
        title=_("Claimed conflict of interest"),
        template="resolutions/conflict.html",
        confidential=True,
        is_conflict=is_conflict,
        reasons=reasons,
        measures=measures,
        why_differing=why_differing,
    )


def send_decision(resolution: int) -> None:
    signed = Resolution.objects.get(pk=resolution)
    if ConflictClaim.objects.filter(pk=signed.case_id).exists():
        tell_authority(
            by=None,
            subject=signed.title,
            text=_("The board's resolution is enclosed."),
            clause="XB V 3.4",
            attachment=signed.printout.file,
            restricted=True,
        )


def _check_ahead(meeting_on: date) -> None:
    if meeting_on < clock.today():
        raise Refused(_("Give the day of the board's next meeting."), clause="XB V 3.3", field="meeting_on")


def _invite_authority(case: ConflictClaim, *, by: User, attachment: StoredFile | None = None) -> None:
    def invitation() -> str:
        opening = _(
            "%(claimant)s claims a conflict of interest on %(market)s. The board decides on %(day)s. You are "
            "invited to that meeting, and to give your view there or in writing before it."
        ) % {
            "claimant": case.claimant,
            "market": case.get_market_display(),
            "day": format_day(case.meeting_on),
        }
        return f"{opening}\n\n{case.last(RECORD).note}"

    tell_authority(
        by=by,
        subject=_("Claimed conflict of interest"),
        text=lazy(invitation, str)(),
        clause="XB V 3.4",
        attachment=attachment,
        restricted=True,
    )
