import django_filters
import django_tables2 as tables
from django.utils.translation import gettext_lazy as _

from exchange.markets.market import Market
from exchange.web.grids import Column, DayColumn, Grid, NumberColumn, SearchFilter, badge
from trading.members.models import Membership, Standing


class MemberGrid(Grid):
    firm = Column(_("Member"), accessor="firm__name", linkify=("member", [tables.A("firm_id")]))
    market = Column(_("Market"))
    standing = Column(_("Standing"))
    admitted = DayColumn(_("Admitted"), accessor="resolution__signed_on", order_by="resolution__signed_at")
    last_day = DayColumn(_("Under notice until"))
    message_limit = NumberColumn(_("Own message limit"))

    def render_standing(self, value: str, record: Membership) -> str:
        return badge(value, record.tone)


class MemberFilters(django_filters.FilterSet):
    q = SearchFilter("firm__name")
    market = django_filters.ChoiceFilter(label=_("Market"), choices=Market.choices, empty_label=_("All"))
    standing = django_filters.ChoiceFilter(
        label=_("Standing"), choices=Standing.choices, empty_label=_("All")
    )
