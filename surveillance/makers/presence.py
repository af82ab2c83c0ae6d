"""A day's figures, from what the meter noted and the excuses as they now stand."""

from datetime import date

from django.db import transaction

from exchange.db.counters import Counter
from exchange.markets.market import Market
from exchange.markets.parameters import bond_rules_on
from listings.securities.models import Security
from surveillance.makers.meter import Meter
from surveillance.makers.models import Excuse, Presence
from surveillance.makers.pairs import Status
from trading.members.models import market_makers_on
from trading.prices import to_basis_points

FIGURES = ["eligible", "counted", "met"]


def take_turn() -> None:
    """Until the commit, nobody else writes figures or excuses, so no figure misses an excuse."""
    Counter.objects.select_for_update().get_or_create(name="presence")


def rows_of(meter: Meter, day: date, *, until: int, is_final: bool) -> list[Presence]:
    """Every market maker, and after the close whoever else had a qualifying pair."""
    makers = market_makers_on(Market.XBOND, day)
    others = {
        (int(member), isin)
        for (member, isin), changes in (meter.statuses.items() if is_final else ())
        if any(status == Status.COUNTED for _time, status in changes)
    }
    securities = dict(Security.objects.filter(market=Market.XBOND).values_list("isin", "pk"))
    required = to_basis_points(bond_rules_on(day).making_presence)
    return [
        Presence(
            day=day,
            member_id=member,
            security_id=securities[isin],
            has_agreement=(member, isin) in makers,
            required=required,
            is_final=is_final,
            statuses=meter.statuses.get((str(member), isin), []),
            continuous=meter.continuous.get(isin, []),
            until=until,
        )
        for member, isin in sorted(makers | others)
    ]


def save_rows(day: date, rows: list[Presence]) -> None:
    """Call `take_turn` first."""
    excuses = list(Excuse.objects.counting_on(day))
    Presence.objects.bulk_create(
        [row.figured(row.spans(excuses)) for row in rows],
        update_conflicts=True,
        unique_fields=["member", "day", "security"],
        update_fields=[*FIGURES, "has_agreement", "required", "is_final", "statuses", "continuous", "until"],
    )


def refigure(since: date) -> None:
    """After an excuse was declared, ended or withdrawn."""
    days = Presence.objects.filter(day__gte=since).order_by("day").values_list("day", flat=True)
    for day in days.distinct():
        with transaction.atomic():
            take_turn()
            excuses = list(Excuse.objects.counting_on(day))
            rows = [row.figured(row.spans(excuses)) for row in Presence.objects.filter(day=day)]
            Presence.objects.bulk_update(rows, FIGURES)
