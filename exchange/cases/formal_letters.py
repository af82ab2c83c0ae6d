"""The letter of a `printed` step: worded with the step, then printed and mailed by the worker."""

from django.conf import settings
from django.core.files.base import ContentFile
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import translation

from exchange.accounts import firms
from exchange.audit import log as audit
from exchange.cases.letters import STEP_LETTER, write_to_party
from exchange.cases.models import Case, CaseEvent, CaseLetter, LetterPrintout
from exchange.cases.procedure import procedure_of, specific
from exchange.files.pdf import render_pdf
from exchange.files.storage import stored
from exchange.mail.letters import word_letter
from exchange.outbox import messages as outbox


def write_letter(case: Case, event: CaseEvent) -> CaseLetter:
    """In the party's language (XB I 8), and in the words of the step's mail.

    It holds no time of day, nor the reference of a case that it opens, so that a preview can equal it.
    """
    procedure = procedure_of(case)
    step = procedure.steps[event.step]
    language = (case.party or firms.operator()).language
    context = {"case": case, "event": event, "step": step, "procedure": procedure, "formal": True}
    with translation.override(language):
        subject, text = word_letter(step.letter or STEP_LETTER, context)
        is_partys_turn = procedure.stages[case.state].waits_for in procedure.party_roles
        wording = {
            "subject": subject,
            "text": text,
            "deadlines": list(procedure.deadlines(case)) if is_partys_turn else [],
            "operator": settings.OPERATOR_NAME,
            "language": language,
        }
        html = render_to_string("cases/letter.html", context | wording)
    letter = CaseLetter.objects.create(event=event, language=language, html=html)
    outbox.post("case.letter-written", letter=letter.pk)
    return letter


@outbox.slow
def print_and_send(letter: int) -> None:
    if LetterPrintout.objects.filter(letter_id=letter).exists():
        return
    written = CaseLetter.objects.get(pk=letter)
    event, case = written.event, specific(written.event.case)
    step = procedure_of(case).steps[event.step]
    with translation.override(written.language):
        context = {"letter": written, "case": case, "operator": settings.OPERATOR_NAME}
        pdf = render_pdf("cases/letter_pdf.html", context)
    with stored(ContentFile(pdf, name=f"{case.reference}-{event.day}.pdf")) as file, transaction.atomic():
        file.save()
        LetterPrintout.objects.create(letter=written, file=file)
        event.files.add(file)
        audit.record("case.letter-printed", f"case:{case.reference}", by=None, sha256=file.sha256)
        write_to_party(case, step.letter or STEP_LETTER, {"event": event, "step": step}, file)
