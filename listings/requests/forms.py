from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm
from exchange.accounts.roles import Role
from exchange.cases.forms import Guard, StepForm
from listings.requests.models import FormKind


class StartForm(StepForm):
    issuer = forms.ModelChoiceField(Firm.objects.none(), label=_("Issuer"))
    form = forms.ChoiceField(choices=FormKind.choices, widget=forms.HiddenInput)
    submission = forms.UUIDField(
        required=False,
        initial=Guard.base_fields["submission"].initial,
        widget=forms.HiddenInput,
        help_text=_("Any new UUID. Sent again, it returns the draft that it started."),
    )

    def prepare(self) -> None:
        self.limit_choices("issuer", Firm.objects.filter(grants__user=self.user, grants__role=Role.ISSUER))


class VersionForm(StepForm):
    version = forms.IntegerField(
        required=False,
        widget=forms.HiddenInput,
        help_text=_("The draft's version as you last read it, so that no colleague's change goes unseen."),
    )
