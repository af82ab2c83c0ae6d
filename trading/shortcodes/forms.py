from typing import Any

import django_filters
from django import forms
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm, User
from exchange.web.forms import DayField, Form, LineField
from exchange.web.grids import DayFilter
from trading.shortcodes.access import members_kept_by, members_read_by
from trading.shortcodes.identifiers import plain_code
from trading.shortcodes.models import IdentifierKind

LARGEST_FILE = 2 * 2**20


class _ForMember(Form):
    member = forms.ModelChoiceField(
        Firm.objects.none(), label=_("Member"), required=False, help_text=_("Needed if you act for several.")
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.members = members_kept_by(user)
        several = len(self.members) > 1
        self.fields["member"] = forms.ModelChoiceField(
            self.members, label=_("Member"), required=several, widget=None if several else forms.HiddenInput
        )

    def clean_member(self) -> Firm | None:
        chosen: Firm | None = self.cleaned_data["member"]
        return chosen or self.members.first()


class ShortCodeForm(_ForMember):
    code = LineField(label=_("Short code"), max_length=50)
    kind = forms.ChoiceField(label=_("Kind"), choices=IdentifierKind.choices)
    identifier = LineField(
        label=_("Identifier"),
        max_length=100,
        required=False,
        help_text=_("A national id starts with its country's two letters. Only AGGR and PNAL need none."),
    )
    valid_from = DayField(
        label=_("Valid from"),
        required=False,
        help_text=_("Today, if left empty. A mapping of this code from the same day is corrected."),
    )


def _small(file: Any) -> None:
    if file.size > LARGEST_FILE:
        raise ValidationError(_("A file of short codes may be 2 MB at most."), code="too-large")


class ShortCodeImportForm(_ForMember):
    file = forms.FileField(
        label=_("CSV or XLSX file"),
        validators=[_small],
        help_text=_(
            "With the columns code, kind (lei, national-id, aggr, pnal or algorithm), identifier and, if you "
            "wish, valid_from. If any row is faulty, nothing is saved."
        ),
    )


class _Filters(django_filters.FilterSet):
    member = django_filters.ModelChoiceFilter(
        queryset=lambda request: members_read_by(request.user) if request else Firm.objects.none(),
        label=_("Member"),
    )
    code = django_filters.CharFilter(method="with_code", label=_("Short code"), max_length=50)

    def with_code(self, rows: QuerySet[Any], name: str, code: str) -> QuerySet[Any]:
        return rows.filter(code=plain_code(code))


class ShortCodeFilters(_Filters):
    """An identifier is no filter, because addresses end up in logs."""

    kind = django_filters.ChoiceFilter(choices=IdentifierKind.choices, label=_("Kind"))


class _YesOrNo(forms.NullBooleanSelect):
    def __init__(self) -> None:
        super().__init__()
        self.choices = [("unknown", _("All")), ("true", _("Yes")), ("false", _("No"))]


class GapFilters(_Filters):
    day = DayFilter(label=_("Day"))  # type: ignore[no-untyped-call]
    open = django_filters.BooleanFilter(
        "closed_at",
        "isnull",
        label=_("Still open"),
        widget=_YesOrNo,
    )
