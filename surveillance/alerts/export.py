"""An alert's evidence for the supervisory authority: a PDF and its tables, frozen in one archive."""

import hashlib
from collections.abc import Iterator, Sequence
from itertools import islice
from tempfile import TemporaryFile
from zipfile import ZIP_DEFLATED, ZipFile

from django.core.files import File
from django.db import transaction
from django.http import HttpRequest
from django.utils import translation
from django.utils.translation import gettext as _

from exchange import clock
from exchange.accounts import firms
from exchange.accounts.models import User
from exchange.authority.reports import tell_authority
from exchange.errors import Conflict
from exchange.files.pdf import render_pdf
from exchange.files.storage import stored
from exchange.tables import Value, write_csv
from exchange.web.formats import format_day
from surveillance.alerts.actions import is_repeat, locked
from surveillance.alerts.chart import chart_of
from surveillance.alerts.grids import InvolvedGrid
from surveillance.alerts.models import Alert, AlertStep, Evidence
from surveillance.alerts.queries import OFFICER, orders_of
from surveillance.alerts.services import note_step
from surveillance.alerts.tape import pattern_lines

PRINTED_ROWS = 40  # of each table; the files have the rest


def export_evidence(alert: Alert, *, by: User, assessment: str) -> Evidence:
    """In the operator's language. Analysts' comments stay out of it."""
    by.require(OFFICER)
    made_at, operator = clock.now(), firms.operator()
    with TemporaryFile() as content:
        with translation.override(operator.language), ZipFile(content, "w", ZIP_DEFLATED) as archive:
            tables = {"orders.csv": _orders(alert), "events.csv": _events(alert)} if alert.pattern else {}
            context = {
                "alert": alert,
                "operator": operator,
                "by": by,
                "made_at": made_at,
                "assessment": assessment,
                "chart": chart_of(alert),
                "orders": orders_of(alert)[:PRINTED_ROWS],
                "lines": list(islice(pattern_lines(alert), PRINTED_ROWS)),
                "most": PRINTED_ROWS,
                "digests": {name: _add(archive, name, rows) for name, rows in tables.items()},
            }
            archive.writestr(f"alert-{alert.pk}.pdf", render_pdf("alerts/evidence_pdf.html", context))
        content.flush()
        named = File(content, f"alert-{alert.pk}-{made_at:%Y%m%d}.zip")
        with stored(named, content_type="application/zip") as file, transaction.atomic():
            if is_repeat(locked(alert, by), AlertStep.EXPORTED, by, assessment):
                return alert.exports.latest("pk")
            file.save()
            note_step(alert, AlertStep.EXPORTED, by=by, note=assessment)
            return Evidence.objects.create(alert=alert, made_by=by, made_at=made_at, archive=file)


@transaction.atomic
def send_evidence(alert: Alert, *, by: User, evidence: Evidence, message: str) -> None:
    locked(alert, by)
    if not (unsent := alert.exports.filter(pk=evidence.pk, report=None)).exists():
        raise Conflict(_("This evidence has already been sent."))
    with translation.override(firms.operator().language):
        about = {"alert": alert, "day": format_day(alert.day)}
        subject = _("Evidence of %(day)s. %(alert)s") % about
    report = tell_authority(
        by=by, subject=subject, text=message, clause="XT 5.2.2", attachment=evidence.archive, restricted=True
    )
    unsent.update(report=report)
    note_step(alert, AlertStep.SENT, by=by, note=message)


def _add(archive: ZipFile, name: str, rows: Iterator[Sequence[Value]]) -> str:
    digest = hashlib.sha256()
    with archive.open(name, "w") as file:
        for chunk in write_csv(next(rows), rows, language=firms.operator().language):
            file.write(chunk)
            digest.update(chunk)
    return digest.hexdigest()


def _orders(alert: Alert) -> Iterator[Sequence[Value]]:
    return InvolvedGrid(orders_of(alert), request=HttpRequest(), orderable=False).exported()


def _events(alert: Alert) -> Iterator[Sequence[Value]]:
    """Every member's, because the pattern shows only against the rest of the book."""
    yield [
        *(_("Journal entry"), _("Time"), _("Event"), _("Detail"), _("Order"), _("Selling order")),
        *(_("Price"), _("Quantity"), _("Part of the pattern")),
    ]
    for line in pattern_lines(alert):
        order, selling, *_rest = *line.orders, "", ""
        what = line.time.isoformat(timespec="microseconds"), line.label, line.detail
        yield [line.place.sequence, *what, order, selling, line.price, line.quantity, line.involved]
