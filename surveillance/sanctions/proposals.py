"""A case that the party knows nothing of yet: proposed by the system, or started by an officer."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from exchange.accounts.models import Firm, User
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.markets.market import Market
from surveillance.sanctions.models import OFFICER, Against, Sanction, State, Step
from trading.members.models import Membership, traders_of


@transaction.atomic
def propose(
    *,
    party: Firm,
    market: str,
    key: str,
    title: str,
    facts: str,
    rules_breached: str,
    measure: str | None = None,
    amount: Decimal | None = None,
    trader: User | None = None,
    decide_by: date | None = None,
    against: str = "",
) -> Sanction:
    """Once for each key. Give `measure` only where the rules prescribe it: it may then skip the ladder."""
    Firm.objects.select_for_update(no_key=True).get(pk=party.pk)
    if earlier := Sanction.objects.filter(key=key).first():
        return earlier
    sanction = Sanction(
        kind=against or _capacity(party, market, rules_breached, trader),
        market=market,
        party=party,
        trader=trader,
        title=title[:200],
        facts=facts,
        rules_breached=rules_breached,
        key=key,
        proposed_measure=measure or "",
        proposed_fine=amount,
        decide_by=decide_by,
    )
    return _open(sanction, by=None)


@transaction.atomic
def start(
    *,
    by: User,
    party: Firm,
    market: str,
    subject: str,
    facts: str,
    rules_breached: str,
    against: str = "",
    trader: User | None = None,
) -> Sanction:
    by.require(OFFICER)
    sanction = Sanction(
        kind=against or _capacity(party, market, rules_breached, trader),
        market=market,
        party=party,
        trader=trader,
        title=subject,
        facts=facts,
        rules_breached=rules_breached,
        opened_by=by,
    )
    check_respondent(sanction)
    return _open(sanction, by=by)


def dismiss(sanction: Sanction, *, by: User | None, note: str) -> None:
    take_step(sanction, Step.DISMISS, by=by, note=note)


def check_respondent(sanction: Sanction) -> None:
    if sanction.is_against_issuer:
        if not (sanction.firm.is_issuer and sanction.market == Market.XBOND):
            raise Refused(_("This firm is not an issuer on XBond."), clause="XB II 14.1", field="party")
    elif not _was_admitted(sanction.firm, sanction.market):
        raise Refused(_("This firm has never been a member of this market."), field="party")
    if (sanction.kind == Against.TRADER) != bool(sanction.trader):
        raise Refused(_("Name a trader if the case is against one, and only then."), field="trader")
    if sanction.trader and sanction.trader not in traders_of(sanction.firm):
        raise Refused(_("This is not a trader of this member."), field="trader")


def _open(sanction: Sanction, *, by: User | None) -> Sanction:
    sanction.state = State.PROPOSED
    sanction.save()
    proposal = {"measure": sanction.proposed_measure, "fine": sanction.proposed_fine, "key": sanction.key}
    take_step(sanction, Step.PROPOSE, by=by, note=sanction.facts, changes=proposal)
    return sanction


def _capacity(party: Firm, market: str, rules_breached: str, trader: User | None) -> Against:
    """A firm that is both issuer and member answers as an issuer for the issuers' book of the rules."""
    if trader:
        return Against.TRADER
    as_issuer = "XB II " in rules_breached or not _was_admitted(party, market)
    return Against.ISSUER if party.is_issuer and as_issuer else Against.MEMBER


def _was_admitted(firm: Firm, market: str) -> bool:
    return Membership.objects.filter(firm=firm, market=market).exists()
