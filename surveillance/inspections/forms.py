from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts import firms
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.cases.forms import NoteForm, StepForm
from exchange.markets.market import Market
from exchange.web.forms import DayField, LineField, LongTextField
from surveillance.inspections.services import RECIPIENTS


class OpeningForm(StepForm):
    member = forms.ModelChoiceField(Firm.objects.exclude(memberships=None), label=_("Member"))
    market = forms.ChoiceField(label=_("Market"), choices=Market.choices)
    subject = LineField(label=_("Subject"), max_length=200)


class MandateForm(OpeningForm):
    scope = LongTextField(label=_("What is inspected, and why"))
    starts_on = DayField(label=_("First day"))
    inspectors = forms.ModelMultipleChoiceField(
        User.objects.none(), label=_("Inspectors"), widget=forms.CheckboxSelectMultiple
    )
    jointly_with = LineField(
        label=_("Jointly with"),
        max_length=200,
        required=False,
        help_text=_("The supervisory authority or KELER, if either takes part (XB III 2.2)."),
    )

    def prepare(self) -> None:
        field = self.fields["inspectors"]
        assert isinstance(field, forms.ModelMultipleChoiceField)
        examiners = [Role.SURVEILLANCE_OFFICER, Role.MARKET_SUPERVISOR]
        field.queryset = firms.holders(examiners, at=firms.operator()).order_by("name")


class RequestForm(StepForm):
    text = LongTextField(label=_("Data and documents asked for"))
    due = DayField(label=_("Answer by"))


class FirstRequestForm(RequestForm, OpeningForm):
    pass


class ReportForm(StepForm):
    text = LongTextField(label=_("Findings"))
    due = DayField(label=_("Comment by"))


class HandOverForm(NoteForm):
    recipient = forms.ChoiceField(label=_("Recipient"), choices=list(RECIPIENTS.items()))

    field_order = ["recipient"]
