from typing import Any

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers

from exchange.accounts.models import User
from exchange.api.base import OwnObjects
from exchange.markets.market import Market
from trading.news.models import NewsItem
from trading.news.services import news_for


class MemberNewsSerializer(serializers.Serializer[NewsItem]):
    number = serializers.IntegerField(help_text="It rises, and skips the news of markets that are not yours.")
    at = serializers.DateTimeField()
    market = serializers.CharField(help_text="Empty if it is for every market.")
    isin = serializers.CharField(source="security.isin", allow_null=True)
    title = serializers.CharField()
    text = serializers.CharField()


class NewsFilters(django_filters.FilterSet):
    after = django_filters.NumberFilter(
        "number",
        "gt",
        min_value=0,
        max_value=10**18,
        help_text="The last number that you have. Oldest come first.",
    )
    market = django_filters.ChoiceFilter(choices=Market.choices, method="filter_market")

    def filter_market(self, items: QuerySet[NewsItem], name: str, value: str) -> QuerySet[NewsItem]:
        return items.filter(market__in=["", value])


@extend_schema(tags=["news"])
class MemberNews(mixins.ListModelMixin, OwnObjects[NewsItem]):
    """The operator's news to the members, newest first unless you resume with `after`."""

    queryset = NewsItem.objects.none()
    serializer_class = MemberNewsSerializer
    filterset_class = NewsFilters

    @property
    def ordering(self) -> tuple[str, ...]:
        request: Any = self.request
        return ("number",) if request.query_params.get("after") else ("-number",)

    def visible_to(self, user: User) -> QuerySet[NewsItem]:
        return news_for(user)
