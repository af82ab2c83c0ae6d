from collections.abc import Mapping
from dataclasses import asdict, replace
from datetime import date
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.errors import Refused
from exchange.markets.market import Market
from surveillance.detectors.catalogue import DEFAULTS, Limits, plain
from surveillance.detectors.models import ThresholdChange

OFFICER = Role.SURVEILLANCE_OFFICER


def thresholds_on(market: Market, day: date) -> Limits:
    changes = ThresholdChange.objects.filter(market=market, valid_from__lte=day).reverse()
    latest = dict(changes.values_list("detector", "thresholds"))
    return {key: with_values(key, latest.get(key, {})) for key in DEFAULTS}


def with_values(detector: str, values: Mapping[str, Any]) -> Any:
    defaults = DEFAULTS[detector]
    kinds = {name: type(default) for name, default in asdict(defaults).items() if name in values}
    return replace(defaults, **{name: kind(values[name]) for name, kind in kinds.items()})


@transaction.atomic
def change_thresholds(
    *, by: User, detector: str, market: str, valid_from: date, reason: str, **values: Any
) -> ThresholdChange:
    """From tomorrow at the earliest, so that nobody can tune away what a day has already shown."""
    by.require(OFFICER)
    if valid_from <= clock.today():
        cause = _("A day that has begun keeps its thresholds. Choose tomorrow or a later day.")
        raise Refused(cause, field="valid_from")
    subject = {"market": market, "detector": detector, "valid_from": valid_from}
    thresholds = plain(with_values(detector, values))
    last = ThresholdChange.objects.filter(**subject).first()
    if last and last.thresholds == thresholds:
        return last
    change = ThresholdChange.objects.create(
        **subject, thresholds=thresholds, reason=reason, made_by=by, made_at=clock.now()
    )
    # The values stay in the append-only row, because more people may read the audit log.
    audit.record("thresholds.changed", change, by=by, **subject)
    return change
