"""Each thing that an analyst does, with its form. The pages and the API both work from this table."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, cast

from django import forms
from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.accounts import firms
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.cases.models import Case
from exchange.cases.queries import visible_cases
from exchange.markets.market import Market
from exchange.web.formats import format_day, format_moment
from exchange.web.forms import Form, LineField, LongTextField
from surveillance.alerts import actions, export
from surveillance.alerts.models import Alert, Evidence
from surveillance.alerts.queries import analysts, suspects_of
from surveillance.alerts.stepping import Move
from surveillance.alerts.tape import Place


class AlertForm(Form):
    def __init__(self, *args: Any, alert: Alert, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.alert, self.user = alert, user
        self.prepare()

    def prepare(self) -> None:
        """Sets the choices and first values that depend on the alert."""

    def limit_choices(self, name: str, rows: QuerySet[Any]) -> None:
        cast("forms.ModelChoiceField[Any]", self.fields[name]).queryset = rows


class AssignForm(AlertForm):
    to = forms.ModelChoiceField(
        User.objects.none(), label=_("Analyst"), required=False, empty_label=_("Nobody")
    )

    def prepare(self) -> None:
        self.limit_choices("to", analysts())
        self.initial["to"] = self.alert.assignee or self.user


class CommentForm(AlertForm):
    text = LongTextField(label=_("Comment"), help_text=_("Only surveillance reads it."))


class ReasonForm(AlertForm):
    reason = LongTextField(label=_("Reason"))


class CaseForm(AlertForm):
    party = forms.ModelChoiceField(Firm.objects.none(), label=_("Party"), empty_label=None)
    trader = forms.ModelChoiceField(
        User.objects.none(),
        label=_("Trader"),
        required=False,
        help_text=_("Only for a case against a trader."),
    )
    market = forms.ChoiceField(label=_("Market"), choices=Market.choices)
    subject = LineField(label=_("Subject"), max_length=200)
    facts = LongTextField(label=_("Facts"), help_text=_("The party hears nothing until you send its notice."))
    rules_breached = LineField(label=_("Rules breached"), max_length=200, help_text=_("Such as XB II 7.1."))

    def prepare(self) -> None:
        alert = self.alert
        self.limit_choices("party", suspects_of(alert))
        traders = User.objects.filter(grants__role=Role.TRADER, grants__firm__in=suspects_of(alert))
        self.limit_choices("trader", traders.order_by("name"))
        self.initial["market"] = alert.market
        with translation.override((alert.parties.first() or firms.operator()).language):
            about = [alert.label, alert.security.ticker if alert.security else "", format_day(alert.day)]
            self.initial.update(subject=", ".join(filter(None, about)), facts=alert.description)


class ExistingCaseForm(AlertForm):
    case = forms.ModelChoiceField(Case.objects.none(), label=_("Case"), to_field_name="reference")

    def prepare(self) -> None:
        theirs = visible_cases(self.user).filter(party__in=suspects_of(self.alert))
        self.limit_choices("case", theirs.order_by("-pk"))


class ExportForm(AlertForm):
    assessment = LongTextField(
        label=_("Your assessment"), help_text=_("It goes into the PDF. Nothing is sent yet.")
    )


class EvidenceField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Evidence) -> str:
        return f"{format_moment(obj.made_at)}, {obj.made_by}"


class SendForm(AlertForm):
    evidence = EvidenceField(Evidence.objects.none(), label=_("Evidence"), empty_label=None)
    message = LongTextField(label=_("Covering message"))

    def prepare(self) -> None:
        self.limit_choices("evidence", self.alert.exports.filter(report=None))


class PlaceForm(Form):
    at = forms.RegexField(r"^[0-9]{1,15}-[0-9]{1,9}$", required=False)
    move = forms.ChoiceField(choices=Move.choices, required=False)

    def clean_at(self) -> Place | None:
        at = self.cleaned_data["at"]
        return Place(*map(int, at.split("-"))) if at else None


@dataclass(frozen=True)
class Action:
    label: StrOrPromise
    form: type[AlertForm]
    service: Callable[..., object]

    def take(self, form: AlertForm) -> object:
        return self.service(form.alert, by=form.user, **form.cleaned_data)


ACTIONS = {
    "assign": Action(_("Assign"), AssignForm, actions.assign),
    "comment": Action(_("Add a comment"), CommentForm, actions.comment),
    "dismiss": Action(_("Dismiss"), ReasonForm, actions.dismiss),
    "reopen": Action(_("Reopen"), ReasonForm, actions.reopen),
    "open-case": Action(_("Open a case"), CaseForm, actions.open_case),
    "add-to-case": Action(_("Add to a case"), ExistingCaseForm, actions.add_to_case),
    "export": Action(_("Export the evidence"), ExportForm, export.export_evidence),
    "send": Action(_("Send to the supervisory authority"), SendForm, export.send_evidence),
}
