from typing import Any

from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.cases.forms import NoteForm, ReasonsForm
from exchange.cases.procedure import Procedure, Stage, Transition
from exchange.resolutions.services import sign_drafts
from exchange.resolutions.steps import signing_steps
from surveillance.makers import declarations, excuses
from surveillance.makers.access import SUPERVISOR
from surveillance.makers.forms import DeclareForm
from surveillance.makers.models import Declaration

UNDRAFTED, DRAFTED, SIGNED, CLOSED = "undrafted", "drafted", "signed", "closed"


def _declare(**fields: Any) -> Declaration:
    return excuses.declare(**fields).declarations.get()


DECLARATION: Procedure[Declaration] = Procedure(
    key="exceptional-circumstances",
    label=declarations.TITLE,
    model=Declaration,
    readers=(SUPERVISOR, Role.SIGNATORY, Role.SURVEILLANCE_OFFICER),
    facts=lambda case: [(_("Circumstance"), case.excuse.get_kind_display())],
    takes_messages=False,
    stages={
        DRAFTED: Stage(_("Awaiting signature"), Role.SIGNATORY),
        UNDRAFTED: Stage(_("Returned unsigned"), SUPERVISOR),
        SIGNED: Stage(_("Signed")),
        CLOSED: Stage(_("Closed without a resolution")),
    },
    steps={
        declarations.DECLARE: Transition(
            label=_("Declare exceptional circumstances"),
            done=_("Resolution drafted"),
            by=SUPERVISOR,
            target=DRAFTED,
            form=DeclareForm,
            service=_declare,
            offered=lambda case: False,  # the page on market making offers it
        ),
        declarations.DRAFT: Transition(
            label=_("Draft it again"),
            done=_("Resolution drafted"),
            by=SUPERVISOR,
            sources=(UNDRAFTED,),
            target=DRAFTED,
            form=ReasonsForm,
            service=declarations.redraft,
        ),
        declarations.CLOSE: Transition(
            label=_("Close without a resolution"),
            done=_("Closed without a resolution"),
            by=SUPERVISOR,
            sources=(UNDRAFTED,),
            target=CLOSED,
            form=NoteForm,
            service=declarations.close,
            offered=declarations.is_overtaken,
        ),
        **signing_steps(sign_drafts, signed={DRAFTED: SIGNED}, returned=UNDRAFTED),
    },
)
