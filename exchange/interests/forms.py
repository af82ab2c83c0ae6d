import django_filters
from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm
from exchange.web.forms import Form, LineField
from exchange.web.grids import SearchFilter


class DeclarationForm(Form):
    firm = forms.ModelChoiceField(
        Firm.objects.filter(is_operator=False, is_authority=False), label=_("Issuer or member")
    )
    holding = LineField(
        label=_("Holding"),
        max_length=300,
        help_text=_("The securities and their quantity, or the other tie."),
    )
    related_person = LineField(
        label=_("Related person"),
        max_length=200,
        required=False,
        help_text=_("Who holds it, and how they are related to you. Leave it empty for your own."),
    )


class EndingForm(Form):
    reason = LineField(label=_("How it ended"), max_length=300)


class InterestFilters(django_filters.FilterSet):
    q = SearchFilter("user__name", "firm__name", "holding")
