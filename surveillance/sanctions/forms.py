"""The forms that open a case and hear the party."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.cases.forms import StepForm
from exchange.files.fields import PdfField
from exchange.markets.market import Market
from exchange.web.forms import AmountField, DayField, LineField, LongTextField
from surveillance.sanctions.models import Against, Measure


class TraderField(forms.ModelChoiceField):  # type: ignore[type-arg]
    def __init__(self, **kwargs: Any) -> None:
        traders = User.objects.filter(is_active=True, grants__role=Role.TRADER).order_by("name")
        super().__init__(traders, label=_("Trader"), **kwargs)

    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.name} ({obj.email})"


class NoticeForm(StepForm):
    subject = LineField(label=_("Subject"), max_length=200)
    facts = LongTextField(
        label=_("Facts"), help_text=_("The notice must not name the planned sanction or amount (XB II 14.6).")
    )
    rules_breached = LineField(label=_("Rules breached"), max_length=200, help_text=_("Such as XB II 7.1."))

    def prepare(self) -> None:
        if case := self.case:
            self.initial = {"subject": case.title, "facts": case.facts, "rules_breached": case.rules_breached}


class IssuerNoticeForm(NoticeForm):
    issuer = forms.ModelChoiceField(Firm.objects.none(), label=_("Issuer"))

    field_order = ["issuer"]

    def prepare(self) -> None:
        self.limit_choices("issuer", Firm.objects.filter(securities__market=Market.XBOND).distinct())


class MemberNoticeForm(NoticeForm):
    member = forms.ModelChoiceField(Firm.objects.filter(is_investment_firm=True), label=_("Member"))
    market = forms.ChoiceField(label=_("Market"), choices=Market.choices)

    field_order = ["member", "market", "trader"]


class TraderNoticeForm(MemberNoticeForm):
    trader = TraderField()


class StartForm(NoticeForm):
    party = forms.ModelChoiceField(
        Firm.objects.exclude(is_issuer=False, is_investment_firm=False), label=_("Firm")
    )
    market = forms.ChoiceField(label=_("Market"), choices=Market.choices)
    trader = TraderField(required=False, help_text=_("Only if the case is against this person."))
    against = forms.ChoiceField(
        label=_("It answers as"),
        choices=[("", "---------"), *Against.choices],
        required=False,
        help_text=_("Needed only for a firm that is both an issuer and a member."),
    )

    field_order = ["party", "market", "trader", "against"]


class CommentForm(StepForm):
    comments = LongTextField(label=_("Your comments"), help_text=_("Explain the cause, and any cure."))
    attachment = PdfField(label=_("Attachment"), required=False)


class LateAnswerForm(CommentForm):
    obstacle = LongTextField(
        label=_("What kept you from answering in time"),
        help_text=_("It must have been beyond your control, and you may be asked to prove it (XB II 14.8)."),
    )

    field_order = ["obstacle"]


class MeetingForm(StepForm):
    day = DayField(label=_("Day"))
    note = LongTextField(label=_("Time and place"))


class MinutesForm(StepForm):
    minutes = LongTextField(
        label=_("Minutes"), help_text=_("Who came, and what was said. The party sees it.")
    )
    attachment = PdfField(label=_("Attachment"), required=False)


class AuthoritySanctionForm(StepForm):
    measure = forms.ChoiceField(label=_("Sanction"), choices=Measure.choices)
    day = DayField(label=_("Imposed on"))
    number = LineField(
        label=_("Number of the authority's decision"),
        max_length=100,
        help_text=_("To correct an entry, record it again under the same number."),
    )
    amount = AmountField(label=_("Amount in HUF"), decimal_places=0, required=False)

    def prepare(self) -> None:
        field = self.fields["measure"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(measure.value, measure.label) for measure in self.case.ladder]
