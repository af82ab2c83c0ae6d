"""An officer drafts the sanction. Nothing happens to the party until someone else signs it."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import User
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.markets.parameters import bond_rules_on, rules_on
from exchange.resolutions.services import draft_resolution
from listings.securities.models import Security
from surveillance.sanctions import checks
from surveillance.sanctions.models import GroundForDelisting, Measure, Sanction, Step

# XB II 14.2, 14.4, 14.10; XB III 3.3.
FACTORS = {
    "gravity": _("Gravity of the breach"),
    "harm": _("Harm done"),
    "cause": _("Cause"),
    "frequency": _("Frequency of breaches"),
    "cure": _("Cure within the time to comment"),
    "authority": _("The supervisory authority's sanction for the same breach"),
}
LEGAL_BASES: dict[str, dict[str, str]] = {
    Measure.WARNING: {"issuer": "15.1", "member": "3.5.1"},
    Measure.FINE: {"issuer": "16.1", "member": "3.6.1"},
    Measure.SUSPENSION: {"issuer": "17.1", "member": "3.7.1"},
    Measure.DELISTING: {"issuer": "17.2", "member": ""},
    Measure.TERMINATION: {"member": "3.8.1"},
    Measure.BAN: {"member": "3.9.1"},
    Measure.REVOCATION: {"issuer": "14.8", "member": "3.2"},
}


@dataclass(frozen=True, kw_only=True)
class Decision:
    measure: Measure
    reasons: str
    urgency: str = ""
    why_skipped: str = ""
    amount: Decimal | None = None
    months: int | None = None
    last_day: date | None = None
    last_trading_day: date | None = None
    security: Security | None = None
    ground: str = ""
    breached_on: date | None = None


def step_of(measure: Measure) -> str:
    return f"draft-{measure}"


@transaction.atomic
def draft(sanction: Sanction, *, by: User, **given: Any) -> None:
    """Takes the fields of a `Decision`, and a text for each of the `FACTORS` that was weighed."""
    weighed = {name: text for name in FACTORS if (text := given.pop(name, ""))}
    decision = Decision(**given)
    terms = {
        "measure": decision.measure,
        "fine": decision.amount,
        "months": decision.months,
        "last_day": decision.last_day or decision.last_trading_day,
        "reasons": decision.reasons,
        "urgency": decision.urgency,
    }
    for name, value in terms.items():
        setattr(sanction, name, value)
    sanction.reach.set(reach := _reach(sanction, decision))
    _check(sanction, decision, gravity=weighed.get("gravity", ""))

    with_fine = decision.measure == Measure.SUSPENSION and decision.amount
    step = Step.DRAFT_SUSPENSION_AND_FINE if with_fine else step_of(decision.measure)
    recorded = {**terms, **weighed, "why_skipped": decision.why_skipped, "ground": decision.ground}
    recorded["securities"] = [security.isin for security in reach]
    take_step(sanction, step, by=by, changes={name: value for name, value in recorded.items() if value})
    draft_resolution(
        sanction,
        by=by,
        title=decision.measure.label,
        subject=sanction.respondent,
        template="resolutions/sanction.html",
        clause=sanction.clause(**LEGAL_BASES[decision.measure]),
        fine_clause=sanction.clause(**LEGAL_BASES[Measure.FINE]),
        reasons=decision.reasons,
        why_skipped=decision.why_skipped,
        ground=GroundForDelisting(decision.ground).label if decision.ground else "",
        weighed=[(FACTORS[name], text) for name, text in weighed.items()],
        time_to_pay=(
            bond_rules_on(clock.today()).fine_payment_period
            if sanction.is_against_issuer
            else rules_on(sanction.market, clock.today()).member_fine_payment_period
        ),
    )


def _reach(sanction: Sanction, decision: Decision) -> list[Security]:
    """Fixed with the draft, whose text names them. A late answer concerns those of the first resolution."""
    if not (sanction.is_against_issuer and decision.measure in (Measure.SUSPENSION, Measure.DELISTING)):
        return []
    if decision.security:
        return [decision.security]
    return list((sanction.revises and sanction.revises.securities()) or sanction.listed_securities())


def _check(sanction: Sanction, decision: Decision, *, gravity: str) -> None:
    checks.check_heard(sanction)
    checks.check_terms(sanction)
    if sanction.revises:
        checks.check_revision(sanction, sanction.revises)
        return
    if decision.measure == Measure.REVOCATION:
        raise Refused(_("This case examines no signed sanction, so there is none to revoke."))
    if decision.measure == Measure.DELISTING:
        checks.check_ground_for_delisting(
            sanction, decision.ground, breached_on=decision.breached_on, gravity=gravity
        )
    checks.check_ladder(sanction, decision.why_skipped)
