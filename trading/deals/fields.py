from typing import Any

from django import forms
from django.db.models import F, QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from trading.orders.forms import SHORT_CODE


class TraderField(forms.ModelChoiceField):  # type: ignore[type-arg]
    """Any firm's trader, shown with the firm."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(named_traders(), **kwargs)

    def label_from_instance(self, obj: Any) -> str:
        return f"{obj.member_name} · {obj.name}"


def named_traders() -> QuerySet[User]:
    traders = User.objects.filter(grants__role=Role.TRADER, is_active=True)
    return traders.annotate(member_name=F("grants__firm__name")).order_by("member_name", "name")


class ShortCodeField(forms.RegexField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(SHORT_CODE, strip=True, label=_("Client's short code"), required=False, **kwargs)
