from django.conf import settings
from django.core.files.base import ContentFile
from django.db import transaction
from django.utils import translation

from exchange.audit import log as audit
from exchange.cases.letters import write_to_party
from exchange.cases.procedure import specific
from exchange.files.pdf import render_pdf
from exchange.files.storage import stored
from exchange.outbox import messages as outbox
from exchange.resolutions.models import Printout, Resolution


@outbox.slow
def print_and_send(resolution: int) -> None:
    if Printout.objects.filter(resolution_id=resolution).exists():
        return
    signed = Resolution.objects.get(pk=resolution)
    with translation.override(signed.language):
        pdf = render_pdf("resolutions/pdf.html", {"resolution": signed, "operator": settings.OPERATOR_NAME})
    with stored(ContentFile(pdf, name=f"{signed.slug}.pdf")) as file, transaction.atomic():
        file.save()
        Printout.objects.create(resolution=signed, file=file)
        audit.record("resolution.printed", signed, by=None, sha256=file.sha256)
        write_to_party(specific(signed.case), "letters/resolution.txt", {"resolution": signed}, file)
        outbox.post("resolution.printed", resolution=resolution)
