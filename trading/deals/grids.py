import django_filters
import django_tables2 as tables
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from exchange.web.formats import NONE
from exchange.web.grids import DayColumn, Grid, MomentColumn, NumberColumn, SearchFilter, badge
from trading.deals.models import Deal, State
from trading.deals.queries import outside_conditions

TONES = {State.PENDING: "warn", State.CONFIRMED: "good"}


class DealGrid(Grid):
    entered_at = MomentColumn(_("Entered"), linkify=True)
    ticker = tables.Column(_("Security"), accessor="security__ticker")
    buyer = tables.Column(_("Buyer"), accessor="buyer__name", orderable=False)
    seller = tables.Column(_("Seller"), accessor="seller__name", orderable=False)
    quantity = NumberColumn(_("Quantity"))
    price = NumberColumn(_("Price"), places=lambda deal: deal.security.price_places)
    settles_on = DayColumn(_("Settlement day"))
    state = tables.Column(_("State"))
    breaches = tables.Column(_("Conditions not met"), orderable=False)

    def render_state(self, record: Deal) -> str:
        return badge(record.get_state_display(), TONES.get(State(record.state), "plain"))

    def value_state(self, record: Deal) -> str:
        return record.get_state_display()

    def render_breaches(self, record: Deal) -> str:
        return "; ".join(each.get_condition_display() for each in record.breaches.all()) or NONE


class DealFilters(django_filters.FilterSet):
    q = SearchFilter("security__ticker", "security__isin", "member__name", "other_member__name")
    state = django_filters.ChoiceFilter(label=_("State"), choices=State.choices)
    conditions = django_filters.ChoiceFilter(
        label=_("Conditions"), choices=[("breached", _("Not met"))], method="with_breaches"
    )

    def with_breaches(self, deals: QuerySet[Deal], name: str, value: str) -> QuerySet[Deal]:
        return outside_conditions(deals)
