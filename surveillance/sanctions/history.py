"""A party's earlier sanctions, and the step of the ladder that they lead to (XB II 14.2, XB III 3.3)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.cases.steps import take_step
from exchange.errors import Refused
from surveillance.sanctions.models import AuthoritySanction, Measure, Sanction, Step


@dataclass(frozen=True, kw_only=True)
class Earlier:
    day: date
    measure: Measure
    fine: Decimal | None
    number: str
    by_authority: bool
    link: str = ""


def history_of(sanction: Sanction) -> list[Earlier]:
    """Newest first. A trader's follows the person to any firm, and a replaced sanction does not count."""
    whose = Q(trader=sanction.trader) if sanction.trader else Q(party=sanction.party)
    signed = Sanction.objects.filter(whose, kind=sanction.kind, replaced_by=None, measure__in=sanction.ladder)
    own = [
        Earlier(
            day=each.resolution.signed_on,
            measure=Measure(each.measure),
            fine=each.fine,
            number=each.resolution.number,
            by_authority=False,
            link=each.get_absolute_url(),
        )
        for each in signed.select_related("resolution")
        if each.resolution and each.pk not in (sanction.pk, sanction.revises_id)
    ]
    authoritys = [
        Earlier(
            day=each.day, measure=Measure(each.measure), fine=each.fine, number=each.number, by_authority=True
        )
        for each in AuthoritySanction.objects.filter(whose, against=sanction.kind)
    ]
    return sorted([*own, *authoritys], key=lambda earlier: earlier.day, reverse=True)


def next_step(ladder: Sequence[Measure], history: Sequence[Earlier]) -> Measure:
    """The heaviest measure that skips nothing."""
    reached = max((ladder.index(earlier.measure) for earlier in history), default=-1)
    return ladder[min(reached + 1, len(ladder) - 1)]


@transaction.atomic
def record_authority_sanction(
    sanction: Sanction, *, by: User, measure: str, day: date, number: str, amount: Decimal | None = None
) -> None:
    if measure not in sanction.ladder:
        raise Refused(_("This party cannot be given this sanction."), field="measure")
    if day > clock.today():
        raise Refused(_("This day has not come yet."), field="day")
    if measure == Measure.FINE and not amount:
        raise Refused(_("Give the amount of the fine."), field="amount")
    terms = {"measure": measure, "day": day, "fine": amount, "trader": sanction.trader}
    take_step(sanction, Step.RECORD_AUTHORITY, by=by, note=number, changes=terms)
    AuthoritySanction.objects.update_or_create(
        party=sanction.firm, against=sanction.kind, number=number, defaults=terms
    )
