"""Inspections on site and requests for data (XB III 2). They differ in how they start and may end."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.cases.forms import NoteForm, RemarkForm
from exchange.cases.procedure import Fact, Procedure, Stage, Transition
from surveillance.alerts.sections import alerts_behind
from surveillance.inspections import forms, services
from surveillance.inspections.models import DataRequest, Inspection, State, Step

OFFICER, MEMBER = Role.SURVEILLANCE_OFFICER, Role.FIRM_ADMINISTRATOR
READERS = (MEMBER, OFFICER, Role.SIGNATORY)
GATHERING = (State.EXAMINING, State.REQUESTED)
DISCUSSING = (State.REPORTED, State.COMMENTED)

STAGES: dict[str, Stage] = {
    State.EXAMINING: Stage(_("Being examined"), OFFICER),
    State.REQUESTED: Stage(_("Awaiting the data"), MEMBER, when_late=OFFICER),
    State.REPORTED: Stage(_("Awaiting comments"), MEMBER, when_late=OFFICER),
    State.COMMENTED: Stage(_("Commented"), OFFICER),
    State.FINISHED: Stage(_("Report issued")),
}

STEPS: dict[str, Transition] = {
    Step.ANSWER: Transition(
        label=_("Supply the data"),
        done=_("Data supplied"),
        by=MEMBER,
        sources=GATHERING,
        target=State.EXAMINING,
        form=forms.AnswerForm,
        service=services.answer,
    ),
    Step.COMMENT: Transition(
        label=_("Comment on the report"),
        done=_("Comments filed"),
        by=MEMBER,
        sources=DISCUSSING,
        target=State.COMMENTED,
        form=RemarkForm,
        service=services.comment,
        guidance=_("Your comment goes into the final report word for word (XB III 2.7)."),
    ),
    Step.FINISH: Transition(
        label=_("Issue the final report"),
        done=_("Final report issued"),
        by=OFFICER,
        sources=DISCUSSING,
        target=State.FINISHED,
        service=services.finish,
        letter="letters/inspection_report.txt",
        printed=True,
    ),
    Step.REPORT: Transition(
        label=_("Send the findings for comment"),
        done=_("Findings sent for comment"),
        by=OFFICER,
        sources=(*GATHERING, State.COMMENTED),
        target=State.REPORTED,
        form=forms.ReportForm,
        service=services.send_report,
        letter="letters/inspection_findings.txt",
        printed=True,
    ),
    Step.REQUEST: Transition(
        label=_("Ask for data"),
        done=_("Data requested"),
        by=OFFICER,
        sources=GATHERING,
        target=State.REQUESTED,
        form=forms.RequestForm,
        service=services.request_data,
        letter="letters/data_request.txt",
        printed=True,
    ),
    Step.HAND_OVER: Transition(
        label=_("Hand the report over"),
        done=_("Report handed over"),
        by=OFFICER,
        sources=(State.FINISHED,),
        form=forms.HandOverForm,
        service=services.hand_over,
        internal=True,
        guidance=_(
            "Nobody else may get it (XB III 2.7). The authority gets it from here. For KELER this is the "
            "record, and you send the PDF yourself."
        ),
    ),
}


def _mandate(case: Inspection) -> Iterator[Fact]:
    yield _("First day"), case.starts_on
    yield _("Inspectors"), case.inspectors
    if case.jointly_with:
        yield _("Jointly with"), case.jointly_with


INSPECTION = Procedure(
    key="inspection",
    label=_("Inspection on site"),
    model=Inspection,
    readers=READERS,
    facts=_mandate,
    deadlines=services.deadlines,
    sections=alerts_behind,
    stages=STAGES,
    steps={
        Step.ORDER: Transition(
            label=_("Inspect a member"),
            done=_("Letter of mandate issued"),
            by=OFFICER,
            target=State.EXAMINING,
            form=forms.MandateForm,
            service=services.order_inspection,
            letter="letters/mandate.txt",
            printed=True,
        ),
        **STEPS,
        Step.RENEW: Transition(
            label=_("Change the mandate"),
            done=_("New letter of mandate issued"),
            by=OFFICER,
            sources=(*GATHERING, *DISCUSSING),
            form=forms.InspectorsForm,
            service=services.renew_mandate,
            letter="letters/mandate.txt",
            printed=True,
        ),
    },
)

DATA_REQUEST = Procedure(
    key="data-request",
    label=_("Request for data"),
    model=DataRequest,
    readers=READERS,
    facts=lambda case: (),
    deadlines=services.deadlines,
    sections=alerts_behind,
    stages={**STAGES, State.CLOSED: Stage(_("Closed"))},
    steps={
        Step.ORDER: Transition(
            label=_("Request data from a member"),
            done=_("Data requested"),
            by=OFFICER,
            target=State.REQUESTED,
            form=forms.FirstRequestForm,
            service=services.open_data_request,
            letter="letters/data_request.txt",
            printed=True,
        ),
        **STEPS,
        Step.CLOSE: Transition(
            label=_("Close without a report"),
            done=_("Closed without a report"),
            by=OFFICER,
            sources=GATHERING,
            target=State.CLOSED,
            form=NoteForm,
            service=services.close,
        ),
    },
)
