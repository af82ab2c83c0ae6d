"""The kinds of the detectors' findings, and of the breaches that listings and trading find themselves."""

from dataclasses import fields
from datetime import date, datetime

from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from exchange import clock
from exchange.markets.market import Market
from exchange.web.formats import format_moment, format_number
from listings.disclosures.models import Category
from listings.obligations.models import MissedObligation
from surveillance.alerts.kinds import AlertKind, Figures
from surveillance.alerts.models import Alert
from surveillance.alerts.services import raise_alert
from surveillance.detectors.catalogue import DETECTORS
from trading.deals.conditions import explain
from trading.deals.models import Deal
from trading.shortcodes.models import ShortCodeGap


def _describe_deal(figures: Figures) -> str:
    deal = Deal.objects.get(pk=figures["deal"])
    terms = {"quantity": format_number(deal.quantity), "price": format_number(deal.price)}
    opening = _("A deal of %(quantity)s at %(price)s was confirmed outside its conditions.") % terms
    return " ".join([opening, *map(explain, deal.breaches.filter(condition__in=figures["conditions"]))])


def _describe_gaps(figures: Figures) -> str:
    return ngettext(
        "%(codes)d short code had no fitting mapping when the day ended (XB III 7.2.1).",
        "%(codes)d short codes had no fitting mapping when the day ended (XB III 7.2.1).",
        figures["codes"],
    ) % {"codes": figures["codes"]}


def _describe_missed(figures: Figures) -> str:
    return _("“%(category)s” was due by %(due)s, and was not published by then (%(clause)s).") % {
        "category": Category(figures["category"]).label,
        "due": format_moment(datetime.fromisoformat(figures["due_at"])),
        "clause": figures["clause"],
    }


DEAL = AlertKind("deal-outside-conditions", _("Negotiated deal outside its conditions"), _describe_deal)
SHORT_CODES = AlertKind("missing-short-codes", _("Missing short codes"), _describe_gaps)
MISSED = AlertKind("missed-disclosure", _("Missed disclosure"), _describe_missed)
PATTERNS = [
    AlertKind(key, each.label, each.describe, {f.name: f.metadata["label"] for f in fields(each.defaults)})
    for key, each in DETECTORS.items()
]


def deal_outside_conditions(deal: int) -> None:
    alert_of_deal(Deal.objects.get(pk=deal))


def alert_of_deal(made: Deal) -> Alert:
    return raise_alert(
        kind=DEAL,
        key=str(made.pk),
        market=made.market,
        day=made.day,
        parties=[made.member, made.other_member],
        security=made.security,
        figures={"deal": made.pk, "conditions": [breach.condition for breach in made.breaches.all()]},
        link=made.get_absolute_url(),
    )


def short_codes_missing(member: int, day: str) -> None:
    """A member has one register for all markets, so the alert names none."""
    gaps = ShortCodeGap.objects.filter(member=member, day=day)
    raise_alert(
        kind=SHORT_CODES,
        key=f"{member}/{day}",
        market="",
        day=date.fromisoformat(day),
        parties=[member],
        figures={"codes": gaps.values("code").distinct().count()},
        link=f"{reverse('short-code-gaps')}?day={day}",
    )


def obligation_missed(missed: int) -> None:
    row = MissedObligation.objects.get(pk=missed)
    raise_alert(
        kind=MISSED,
        key=str(missed),
        market=Market.XBOND,
        day=clock.day_of(row.due_at),
        parties=[row.issuer],
        security=row.security,
        figures={"category": row.category, "due_at": row.due_at, "clause": row.clause},
        link=f"{reverse('missed-obligations')}?{urlencode({'q': row.issuer.name, 'category': row.category})}",
    )
