"""Telling the party of a breach (XB II 14.6), and letting the matter go."""

import re
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext as _

from exchange.accounts.models import Firm, User
from exchange.cases.steps import take_step
from exchange.errors import Refused
from exchange.markets.market import Market
from surveillance.sanctions.models import Against, Sanction, Step
from surveillance.sanctions.proposals import check_respondent

_NUMBER = r"\d{1,3}(?:[.,\s]\d{3})+|\d+"
FORINTS = re.compile(rf"(?:HUF|Ft)\s*({_NUMBER})|({_NUMBER})(?:,-)?\s*(?:HUF|Ft|forint)", re.IGNORECASE)


def notify_issuer(*, by: User, issuer: Firm, **notice: str) -> Sanction:
    sanction = Sanction(kind=Against.ISSUER, market=Market.XBOND, party=issuer)
    return _notify(sanction, Step.NOTIFY, by, **notice)


def notify_member(
    *, by: User, member: Firm, market: str, trader: User | None = None, **notice: str
) -> Sanction:
    kind = Against.TRADER if trader else Against.MEMBER
    sanction = Sanction(kind=kind, market=market, party=member, trader=trader)
    check_respondent(sanction)
    return _notify(sanction, Step.NOTIFY, by, **notice)


def send_notice(sanction: Sanction, *, by: User, **notice: str) -> None:
    for field, text in notice.items():
        if sanction.proposed_fine in _amounts_in(text):
            message = _("The notice must not name the planned sanction or amount.")
            raise Refused(message, clause=sanction.clause(issuer="14.6", member="3.2"), field=field)
    _notify(sanction, Step.SEND_NOTICE, by, **notice)


def withdraw_notice(sanction: Sanction, *, by: User, note: str) -> None:
    take_step(sanction, Step.WITHDRAW_NOTICE, by=by, note=note)


def drop(sanction: Sanction, *, by: User, note: str) -> None:
    take_step(sanction, Step.DROP, by=by, note=note)


@transaction.atomic
def _notify(
    sanction: Sanction, step: Step, by: User, *, subject: str, facts: str, rules_breached: str
) -> Sanction:
    sanction.title, sanction.facts, sanction.rules_breached = subject, facts, rules_breached
    take_step(sanction, step, by=by, note=facts, changes={"rules_breached": rules_breached})
    return sanction


def _amounts_in(text: str) -> set[Decimal]:
    return {Decimal(re.sub(r"\D", "", before or after)) for before, after in FORINTS.findall(text)}
