from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.accounts.models import Firm
from exchange.accounts.roles import Role
from exchange.cases.forms import StepForm
from exchange.markets.market import Market
from exchange.web.forms import DayField, LineField, LongTextField
from listings.securities.models import Security
from surveillance.makers import access
from surveillance.makers.agreements import makers
from surveillance.makers.models import DECLARED, OWN_TROUBLE, Agreement, Circumstance, Excuse, YearlyReview

BONDS = Security.objects.filter(market=Market.XBOND, delisted=False)
NOW_IF_EMPTY = _("Budapest time. Leave it empty for now.")


class MomentField(forms.DateTimeField):
    widget = forms.DateTimeInput(attrs={"type": "datetime-local", "step": 1}, format="%Y-%m-%dT%H:%M:%S")

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not 1900 <= value.year <= 2200:
            raise forms.ValidationError(_("Give a year from 1900 to 2200."), code="year")


class BondField(forms.ModelChoiceField):  # type: ignore[type-arg]
    """A program names the security by its ISIN."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(BONDS, label=_("Security"), to_field_name="isin", **kwargs)


class AddForm(StepForm):
    security = BondField()


class OwnSecurityForm(AddForm):
    def prepare(self) -> None:
        own = makers().filter(firm__in=access.members_of(self.user, *access.REPORTERS))
        self.limit_choices("security", BONDS.filter(pk__in=own.values("security")))


class DropForm(OwnSecurityForm):
    last_day = DayField(label=_("Last day"), initial=clock.today)


class SignForm(StepForm):
    member = forms.ModelChoiceField(Firm.objects.none(), label=_("Member"))
    reference = LineField(label=_("The agreement's reference"), max_length=100)

    def prepare(self) -> None:
        waiting = Agreement.objects.filter(state=Agreement.State.REQUESTED)
        self.limit_choices("member", Firm.objects.filter(pk__in=waiting.values("member")))


class TerminateForm(StepForm):
    member = forms.ModelChoiceField(
        Firm.objects.filter(pk__in=Agreement.objects.filter(ended_at=None).values("member")),
        label=_("Member"),
    )
    reason = LongTextField(label=_("Reason"))


class PeriodForm(StepForm):
    field_order = ["kind", "security"]

    start = MomentField(label=_("Start"), required=False, help_text=NOW_IF_EMPTY)
    end = MomentField(label=_("End"), required=False, help_text=_("Leave it empty if it is not known yet."))


class DeclareForm(PeriodForm):
    kind = forms.ChoiceField(label=_("Circumstance"), choices=[(each.value, each.label) for each in DECLARED])
    security = BondField(required=False, empty_label=_("The whole market"))
    note = LongTextField(label=_("What happened"), help_text=_("The public resolution quotes this."))


class TroubleForm(PeriodForm, OwnSecurityForm):
    kind = forms.ChoiceField(
        label=_("Circumstance"), choices=[(each.value, each.label) for each in OWN_TROUBLE]
    )
    published_at = forms.URLField(
        label=_("Address of the notice on your website"), max_length=500, assume_scheme="https"
    )


class EndForm(StepForm):
    excuse = forms.ModelChoiceField(Excuse.objects.none(), label=_("Period"))
    end = MomentField(label=_("End"), required=False, help_text=NOW_IF_EMPTY)

    def prepare(self) -> None:
        running = Excuse.objects.filter(end=None, withdrawn_at=None)
        if self.user.holds(Role.MARKET_SUPERVISOR):
            self.limit_choices("excuse", running.filter(kind__in=DECLARED))
        else:
            self.limit_choices("excuse", running.filter(member__in=self.user.firms_as(*access.REPORTERS)))


class WithdrawForm(StepForm):
    excuse = forms.ModelChoiceField(
        Excuse.objects.filter(withdrawn_at=None)
        .exclude(kind=Circumstance.VOLATILITY)
        .select_related("member", "security"),
        label=_("Period"),
    )
    reason = LongTextField(
        label=_("Reason"),
        help_text=_("The members concerned can read this. For a declaration, so can the public."),
    )


class ReviewForm(StepForm):
    subject = forms.ChoiceField(label=_("Subject"), choices=YearlyReview.Subject.choices)
    outcome = forms.ChoiceField(label=_("Outcome"), choices=YearlyReview.Outcome.choices)
    findings = LongTextField(label=_("Findings"))
