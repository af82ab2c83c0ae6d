from collections.abc import Iterable
from typing import Any

from django import forms
from django.db.models import BLANK_CHOICE_DASH, F, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from listings.securities.models import Security
from trading.orders.forms import SHORT_CODE


class TraderField(forms.ModelChoiceField):  # type: ignore[type-arg]
    """Any firm's trader, shown with the firm."""

    def __init__(self, traders: QuerySet[User] | None = None, **kwargs: Any) -> None:
        super().__init__(named_traders() if traders is None else traders, **kwargs)

    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.member_name} · {obj.name}"


def named_traders(**narrowed: object) -> QuerySet[User]:
    traders = User.objects.filter(grants__role=Role.TRADER, is_active=True, **narrowed)
    return traders.annotate(member_name=F("grants__firm__name")).order_by("member_name", "name")


class ShortCodeField(forms.RegexField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(SHORT_CODE, strip=True, label=_("Client's short code"), required=False, **kwargs)


class SecurityField(forms.CharField):
    """A page offers a list, and a program names any security, so that a refusal can give its clause."""

    widget = forms.Select

    def __init__(self) -> None:
        super().__init__(label=_("Security"), max_length=12)

    def clean(self, value: Any) -> Security:
        name = super().clean(value).upper()
        if found := Security.objects.filter(Q(isin=name) | Q(ticker=name), delisted=False).first():
            return found
        raise forms.ValidationError(_("No listed security has this ISIN or ticker."), code="unknown")


def offer_securities(form: forms.Form, securities: Iterable[Security]) -> None:
    choices = [(each.isin, f"{each} · {each.name}") for each in securities]
    form.fields["security"].widget.choices = [*BLANK_CHOICE_DASH, *choices]
