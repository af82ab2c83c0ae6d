"""A procedure is data: its states, its steps, and who may take each."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.urls import reverse
from django_stubs_ext import StrOrPromise

from exchange.accounts.models import User
from exchange.accounts.roles import STAFF_ROLES, Role
from exchange.cases.answers import open_questions
from exchange.cases.deadlines import Deadline
from exchange.cases.forms import StepForm
from exchange.cases.models import Case
from exchange.parts import parts

C = TypeVar("C", bound=Case)

Fact = tuple[StrOrPromise, object]
Section = tuple[str, Mapping[str, object]]  # a template and its context


@dataclass(frozen=True)
class Stage:
    """What a state means."""

    label: StrOrPromise
    waits_for: Role | None = None  # nobody: the case is closed
    when_late: Role | None = None  # whose turn it also is once the deadline has passed
    shown_as: str | None = None  # the state that the party sees instead, while staff deliberate


@dataclass(frozen=True, kw_only=True)
class Transition:
    """A step that a procedure allows. The service is called with the form's cleaned data."""

    label: StrOrPromise
    done: StrOrPromise
    by: Role
    sources: tuple[str, ...] = ()  # none: the step opens the case
    target: str | Mapping[str, str] | None = None  # one state, one per source, or none to stay
    form: type[StepForm] = StepForm
    service: Callable[..., object]
    automatic: bool = False  # the system may take it too, in nobody's name
    internal: bool = False  # hidden from the party, and so is a case until it has a step that is not
    letter: str | None = "letters/step.txt"
    printed: bool = False  # a formal letter: previewed before it is sent, then frozen as a PDF
    guidance: StrOrPromise = ""
    page: str = ""  # the URL name of a page of its own, which takes the reference unless the step opens
    offered: Callable[[Any], bool] = lambda case: True  # whether to show it; the service still decides

    def target_from(self, state: str) -> str:
        if isinstance(self.target, Mapping):
            return self.target[state]
        return self.target or state


@dataclass(frozen=True, kw_only=True)
class Procedure(Generic[C]):
    key: str
    label: StrOrPromise
    model: type[C]
    stages: Mapping[str, Stage]
    steps: Mapping[str, Transition]
    readers: tuple[Role, ...]  # staff read every case of the procedure; the others their firm's
    within_firm: Callable[[User], QuerySet[C]] | None = None  # narrows those to the ones a person reads
    facts: Callable[[C], Iterable[Fact]]
    deadlines: Callable[[C], Iterable[Deadline]] = lambda case: ()
    sections: Callable[[C, User], Iterable[Section]] = lambda case, user: ()  # above the case's timeline
    takes_messages: bool = True  # false where the steps are themselves the messages

    def url_of(self, key: str, case: Case | None = None) -> str:
        if page := self.steps[key].page:
            return reverse(page, args=[case.reference] if case else [])
        return (
            reverse("case-step", args=[case.reference, key])
            if case
            else reverse("open-case", args=[self.key])
        )

    @property
    def opening_key(self) -> str:
        return next(key for key, step in self.steps.items() if not step.sources)

    @property
    def opening(self) -> Transition:
        return self.steps[self.opening_key]

    @property
    def party_roles(self) -> list[Role]:
        return [role for role in self.readers if role not in STAFF_ROLES]

    @property
    def staff_roles(self) -> list[Role]:
        return [role for role in self.readers if role in STAFF_ROLES]

    def state_seen_by(self, user: User, state: str) -> str:
        return state if user.is_staff else self.stages[state].shown_as or state

    def stage_seen_by(self, user: User, state: str) -> Stage:
        return self.stages[self.state_seen_by(user, state)]

    def steps_open_to(self, user: User, case: Case) -> dict[str, Transition]:
        return {
            key: step
            for key, step in self.steps.items()
            if case.state in step.sources
            and user.may_act(step.by, for_firm=case.party)
            and step.offered(case)
        }


@cache
def procedures() -> dict[str, Procedure[Any]]:
    return {procedure.key: procedure for part in parts() for procedure in part.procedures}


def procedure_of(case: Case) -> Procedure[Any]:
    if case.kind:
        return procedures()[case.kind]
    return next(procedure for procedure in procedures().values() if procedure.model is type(case))


def specific(case: Case) -> Case:
    """The same case as an instance of its procedure's model."""
    found: Case = procedure_of(case).model._default_manager.get(pk=case.pk)
    return found


def deadlines_of(case: Case) -> list[Deadline]:
    deadlines = [*procedure_of(case).deadlines(case), *open_questions(case)]
    return sorted(deadlines, key=lambda deadline: deadline.day)
