"""How alerts come in. Computing a day again changes their figures, and never an analyst's decision."""

import json
from collections.abc import Collection, Iterable, Mapping
from datetime import date

from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import QuerySet

from exchange.accounts.models import Firm, User
from exchange.audit import log as audit
from listings.securities.models import Security
from surveillance.alerts.kinds import AlertKind
from surveillance.alerts.models import Alert, AlertEvent, AlertStep, Pattern
from surveillance.detectors.finding import Finding


@transaction.atomic
def raise_alert(
    *,
    kind: AlertKind,
    key: str,
    market: str,
    day: date,
    parties: Iterable[Firm | int],
    security: Security | None = None,
    figures: Mapping[str, object] | None = None,
    link: str = "",
) -> Alert:
    """The same kind and key always give the same alert, with the latest figures."""
    plain = json.loads(json.dumps(dict(figures or {}), cls=DjangoJSONEncoder))
    found = Alert(kind=kind.key, key=key, market=market, day=day, security=security, figures=plain, link=link)
    return _save(found, parties)


@transaction.atomic
def keep_only(*, kind: AlertKind, market: str, day: date, keys: Collection[str]) -> None:
    """After computing a day again: its other alerts of this kind are marked as no longer found."""
    _lapse(Alert.objects.filter(kind=kind.key, market=market, day=day), {(kind.key, key) for key in keys})


@transaction.atomic
def save_findings(market: str, day: date, findings: Iterable[Finding]) -> None:
    """All that the detectors found on that day."""
    findings = list(findings)
    isins = {finding.security for finding in findings}
    securities = {each.isin: each for each in Security.objects.filter(market=market, isin__in=isins)}
    keys = set()
    for finding in findings:
        found = Alert(
            kind=finding.detector,
            key=f"{market}/{day}/{finding.key}",
            market=market,
            day=day,
            security=securities[finding.security],
            figures=finding.figures,
            link=finding.link,
            pattern=Pattern(
                start=finding.start,
                end=finding.end,
                first_sequence=finding.first_sequence,
                last_sequence=finding.last_sequence,
                orders=list(finding.orders),
            ),
        )
        _save(found, finding.members)
        keys.add((found.kind, found.key))
    _lapse(Alert.objects.filter(market=market, day=day, pattern__isnull=False), keys)


def note_step(alert: Alert, step: AlertStep, *, by: User | None, note: str = "") -> None:
    """The administrator reads the audit log, so the note stays out of it."""
    event = AlertEvent.objects.create(alert=alert, step=step, by=by, note=note)
    audit.record(f"alert.{step}", alert, by=by, event=event.pk)


def _save(found: Alert, parties: Iterable[Firm | int]) -> Alert:
    facts = {name: getattr(found, name) for name in ("market", "day", "security", "figures", "link")}
    if found.pattern:
        facts["pattern"] = found.pattern
    locked = Alert.objects.select_for_update(no_key=True)
    alert, is_new = locked.get_or_create(kind=found.kind, key=found.key, defaults=facts)
    alert.parties.set(parties)
    if is_new:
        audit.record("alert.raised", alert, by=None, kind=alert.kind, market=alert.market, day=alert.day)
        return alert
    has_changed = (alert.figures, alert.pattern) != (found.figures, found.pattern)
    if has_changed or not alert.still_found:
        note_step(alert, AlertStep.CHANGED if has_changed else AlertStep.FOUND_AGAIN, by=None)
        Alert.objects.filter(pk=alert.pk).update(still_found=True, **facts)
        alert.refresh_from_db()
    return alert


def _lapse(alerts: QuerySet[Alert], found: set[tuple[str, str]]) -> None:
    for alert in alerts.filter(still_found=True).only("kind", "key"):
        if (alert.kind, alert.key) not in found:
            Alert.objects.filter(pk=alert.pk).update(still_found=False)
            note_step(alert, AlertStep.LAPSED, by=None)
