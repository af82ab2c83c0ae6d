import django_filters
import django_tables2 as tables
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import Firm
from exchange.markets.market import Market
from exchange.web.forms import DayField
from exchange.web.grids import Column, DayColumn, Grid, MomentColumn, NumberColumn, SearchFilter, badge
from surveillance.alerts.kinds import kind_choices
from surveillance.alerts.models import Alert, AlertState
from surveillance.alerts.queries import analysts

TONES = {AlertState.OPEN: "warn", AlertState.DISMISSED: "plain", AlertState.ESCALATED: "info"}


def state_badges(alert: Alert) -> str:
    state = AlertState(alert.state)
    lapsed = "" if alert.still_found else badge(_("No longer found"))
    return format_html("{} {}", badge(state.label, TONES[state]), lapsed)


class AlertFilters(django_filters.FilterSet):
    q = SearchFilter("security__ticker", "security__isin")
    state = django_filters.ChoiceFilter(label=_("State"), choices=AlertState.choices)
    kind = django_filters.ChoiceFilter(label=_("Kind"), choices=kind_choices)
    party = django_filters.ModelChoiceFilter(
        "parties", label=_("Party"), queryset=Firm.objects.filter(is_operator=False)
    )
    market = django_filters.ChoiceFilter(label=_("Market"), choices=Market.choices)
    assignee = django_filters.ModelChoiceFilter(
        label=_("Analyst"), queryset=lambda request: analysts(), null_label=_("Nobody")
    )
    since = django_filters.DateFilter("day", "gte", label=_("From"), widget=DayField.widget)
    until = django_filters.DateFilter("day", "lte", label=_("To"), widget=DayField.widget)


class AlertGrid(Grid):
    id = NumberColumn(_("Number"))
    day = DayColumn(_("Day"))
    kind = tables.Column(_("Alert"))
    party_names = Column(_("Parties"), orderable=False)
    market = Column(_("Market"))
    security = Column(_("Security"), accessor="security__ticker")
    state = Column(_("State"))
    assignee = Column(_("Analyst"), accessor="assignee__name")

    def render_id(self, value: int) -> int:
        return value

    def value_kind(self, record: Alert) -> str:
        return f"{record.label}. {record.description}"

    def render_kind(self, record: Alert) -> str:
        return format_html('<a href="{}">{}</a>', record.get_absolute_url(), record.label)

    def value_state(self, record: Alert) -> str:
        state = record.get_state_display()
        return state if record.still_found else f"{state}. {_('No longer found')}"

    def render_state(self, record: Alert) -> str:
        return state_badges(record)


class InvolvedGrid(Grid):
    key = Column(_("Order"))
    entered_at = MomentColumn(_("Entered"))
    member = Column(_("Member"), accessor="member__name")
    trader = Column(_("Trader"), accessor="trader__name")
    capacity = Column(_("Capacity"))
    client = Column(_("Client"))
    side = Column(_("Side"))
    price = NumberColumn(_("Price"), places=lambda order: order.security.price_places)
    quantity = NumberColumn(_("Quantity"))
    filled = NumberColumn(_("Filled"))
    status = Column(_("State"))


class InvolvedFilters(django_filters.FilterSet):
    q = SearchFilter("key", "member__name", "trader__name", "client")
