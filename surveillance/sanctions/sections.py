"""What a sanction's page shows beside the timeline."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.cases.procedure import Fact, Section
from surveillance.alerts.sections import alerts_behind
from surveillance.sanctions.history import history_of, next_step
from surveillance.sanctions.models import DRAFTED, OFFICER, Measure, Sanction

DECIDERS = (OFFICER, Role.SIGNATORY)


def facts(sanction: Sanction) -> Iterator[Fact]:
    """The party reads these too, so they hold no proposal and no unsigned term."""
    if sanction.trader:
        yield _("Trader"), sanction.trader.name
    yield _("Rules breached"), sanction.rules_breached
    if sanction.revises:
        yield _("Examines resolution"), str(sanction.revises.resolution)
    if sanction.meeting:
        yield _("Meeting"), sanction.get_meeting_display()
    if sanction.meeting_on:
        yield _("Day of the meeting"), sanction.meeting_on
    if sanction.resolution_id:
        terms: list[Fact] = [
            (_("Sanction"), sanction.get_measure_display()),
            (_("Fine in HUF"), sanction.fine),
            (
                _("Last trading day") if sanction.measure == Measure.DELISTING else _("Last day"),
                sanction.last_day,
            ),
            (_("Ended"), sanction.ended_at),
            (_("Replaced by resolution"), sanction.replaced_by and sanction.replaced_by.number),
        ]
        yield from ((label, value) for label, value in terms if value)


def standing_of(sanction: Sanction) -> dict[str, object]:
    history = history_of(sanction)
    return {"history": history, "next_step": next_step(sanction.ladder, history)}


def sections(sanction: Sanction, user: User) -> Iterator[Section]:
    yield from alerts_behind(sanction, user)
    revision = getattr(sanction, "revision", None)
    if sanction.levied and not sanction.replaced_by_id:
        yield "fines/fine.html", {"fine": sanction.levied, "may_correct_receipt": user.holds(OFFICER)}
    if revision or sanction.revises:
        yield "sanctions/sequel.html", {"revision": revision}
    if user.holds(*DECIDERS) and not sanction.resolution_id:
        may_record = user.holds(OFFICER) and sanction.state in DRAFTED
        yield "sanctions/history.html", {**standing_of(sanction), "may_record": may_record}
