from datetime import date
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from exchange import clock
from exchange.markets.market import Market
from exchange.web.forms import DayField, Form
from exchange.web.grids import DayFilter, SearchFilter
from listings.securities.models import Kind, Version, listed_on


class AsOfFilter(DayFilter):
    def filter(self, qs: QuerySet[Any], value: date | None) -> QuerySet[Any]:
        return qs & listed_on(value or clock.today())


class AsOfForm(Form):
    as_of = DayField(label=_("As of"), required=False)


class SecurityFilters(django_filters.FilterSet):
    """Picks the list of one day out of all versions."""

    q = SearchFilter("ticker", "isin", "name", "issuer__name")
    market = django_filters.ChoiceFilter(label=_("Market"), choices=Market.choices)
    security_type = django_filters.ChoiceFilter(label=_("Type"), choices=Kind.choices)
    as_of = AsOfFilter(label=_("As of"))  # type: ignore[no-untyped-call]

    class Meta:
        model = Version
        fields: list[str] = []

    def __init__(self, data: Any = None, *args: Any, **kwargs: Any) -> None:
        super().__init__(data or {}, *args, **kwargs)  # type: ignore[no-untyped-call]
