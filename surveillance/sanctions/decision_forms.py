"""One form for each sanction. Their fields are those of a `Decision`, and its factors."""

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.cases.forms import ReasonsForm
from exchange.web.forms import AmountField, CountField, DayField, LineField, LongTextField
from listings.securities.models import Security
from surveillance.sanctions.decisions import FACTORS
from surveillance.sanctions.history import history_of, next_step
from surveillance.sanctions.models import GroundForDelisting

SHORT = forms.Textarea(attrs={"rows": 2})


def _factor(name: str) -> LineField:
    return LineField(label=FACTORS[name], max_length=1000, required=False)


class DecisionForm(ReasonsForm):
    gravity = _factor("gravity")
    harm = _factor("harm")
    cause = _factor("cause")
    frequency = _factor("frequency")
    cure = _factor("cure")
    authority = _factor("authority")
    urgency = LongTextField(
        label=_("Why the decision cannot wait for the party"),
        required=False,
        widget=SHORT,
        help_text=_("Needed with no notice, or while the party may still answer (XB II 14.11, XB III 3.2)."),
    )

    field_order = ["security", "ground", "breached_on", "last_trading_day", "last_day", "months", "amount"]


class HeavierForm(DecisionForm):
    why_skipped = LongTextField(label=_("Why a milder step is skipped"), required=False, widget=SHORT)

    def prepare(self) -> None:
        self.initial = {"amount": self.case.proposed_fine and int(self.case.proposed_fine)}
        due = next_step(self.case.ladder, history_of(self.case))
        hint = _("Needed for anything heavier than “%(step)s”, this party's next step.")
        self.fields["why_skipped"].help_text = hint % {"step": due.label}


class FineForm(HeavierForm):
    amount = AmountField(label=_("Amount in HUF"), decimal_places=0)


class SecuritiesForm(HeavierForm):
    security = forms.ModelChoiceField(
        Security.objects.none(), label=_("Security"), required=False, empty_label=_("All its securities")
    )

    def prepare(self) -> None:
        super().prepare()
        field = self.fields["security"]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = self.case.listed_securities()


class IssuerSuspensionForm(SecuritiesForm):
    last_day = DayField(
        label=_("Last day"), required=False, help_text=_("Leave it empty to suspend until it is lifted.")
    )


class SuspensionAndFineForm(IssuerSuspensionForm, FineForm):
    """XB II 17.4."""


class DelistingForm(SecuritiesForm):
    ground = forms.ChoiceField(label=_("Ground"), choices=GroundForDelisting.choices)
    breached_on = DayField(
        label=_("Day of the breach"), required=False, help_text=_("Needed if the ground is repeated fines.")
    )
    last_trading_day = DayField(label=_("Last trading day"))


class MemberSuspensionForm(HeavierForm):
    last_day = DayField(
        label=_("Last day"), help_text=_("An extension counts from the start of the first suspension.")
    )


class BanForm(HeavierForm):
    months = CountField(label=_("Months"), max_value=999)
