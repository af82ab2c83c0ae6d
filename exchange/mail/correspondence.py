"""The procedure for writing to an issuer outside any other case (XB II 6.2)."""

from collections.abc import Iterator
from datetime import date

from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.cases.answers import answer_day, answer_deadline
from exchange.cases.deadlines import Deadline
from exchange.cases.forms import QuestionForm, RemarkForm
from exchange.cases.procedure import Procedure, Stage, Transition
from exchange.cases.steps import take_step
from exchange.files.models import StoredFile
from exchange.mail.models import Correspondence
from exchange.markets.market import Market
from exchange.web.forms import LineField

SENT, ANSWERED, CLOSED = "sent", "answered", "closed"
WRITE, WRITE_AGAIN, ANSWER, CLOSE = "write", "write-again", "answer", "close"
OFFICER = Role.LISTING_OFFICER


@transaction.atomic
def write_to_issuer(
    *,
    by: User,
    issuer: Firm,
    subject: str,
    text: str,
    market: str = "",
    attachment: StoredFile | None = None,
    due: date | None = None,
) -> Correspondence:
    case = Correspondence(market=market or Market.XBOND, party=issuer, title=subject)
    take_step(case, WRITE, by=by, note=text, due=answer_day(due), files=[attachment] if attachment else [])
    return case


def write_again(
    case: Correspondence, *, by: User, text: str, attachment: StoredFile | None, due: date | None
) -> None:
    files = [attachment] if attachment else []
    take_step(case, WRITE_AGAIN, by=by, note=text, due=answer_day(due), files=files)


def answer(case: Correspondence, *, by: User, text: str, attachment: StoredFile | None) -> None:
    take_step(case, ANSWER, by=by, note=text, files=[attachment] if attachment else [])


def close(case: Correspondence, *, by: User) -> None:
    take_step(case, CLOSE, by=by)


def _deadlines(case: Correspondence) -> Iterator[Deadline]:
    if case.state == SENT:
        letter = case.last(WRITE, WRITE_AGAIN)
        yield answer_deadline(sent=letter.day, due=letter.due)


class FirstLetterForm(QuestionForm):
    issuer = forms.ModelChoiceField(Firm.objects.filter(is_issuer=True), label=_("Issuer"))
    market = forms.ChoiceField(label=_("Market"), choices=Market.choices, required=False)
    subject = LineField(label=_("Subject"), max_length=200)

    field_order = ["issuer", "market", "subject"]


CORRESPONDENCE = Procedure(
    key="correspondence",
    label=_("Correspondence"),
    model=Correspondence,
    readers=(Role.ISSUER, OFFICER, Role.SIGNATORY),
    facts=lambda case: (),
    deadlines=_deadlines,
    takes_messages=False,
    stages={
        SENT: Stage(_("Awaiting the answer"), Role.ISSUER, when_late=OFFICER),
        ANSWERED: Stage(_("Answered"), OFFICER),
        CLOSED: Stage(_("Closed")),
    },
    steps={
        WRITE: Transition(
            label=_("Write to an issuer"),
            done=_("Letter sent"),
            by=OFFICER,
            target=SENT,
            form=FirstLetterForm,
            service=write_to_issuer,
            printed=True,
        ),
        ANSWER: Transition(
            label=_("Answer"),
            done=_("Answer sent"),
            by=Role.ISSUER,
            sources=(SENT, ANSWERED),
            target=ANSWERED,
            form=RemarkForm,
            service=answer,
        ),
        CLOSE: Transition(
            label=_("Close the correspondence"),
            done=_("Correspondence closed"),
            by=OFFICER,
            sources=(SENT, ANSWERED),
            target=CLOSED,
            service=close,
        ),
        WRITE_AGAIN: Transition(
            label=_("Write again"),
            done=_("Letter sent"),
            by=OFFICER,
            sources=(SENT, ANSWERED),
            target=SENT,
            form=QuestionForm,
            service=write_again,
            printed=True,
        ),
    },
)
