from django.db.models import QuerySet

from exchange.accounts import firms
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from surveillance.alerts.models import Alert
from trading.orders.models import Order

OFFICER = Role.SURVEILLANCE_OFFICER
MOST_ORDERS = 10_000  # that one query names; a database takes only so many values


def visible_alerts(user: User) -> QuerySet[Alert]:
    if not user.holds(OFFICER):
        return Alert.objects.none()
    alerts = Alert.objects.select_related("security", "assignee").prefetch_related("parties")
    return alerts.order_by("-day", "-pk")


def related_alerts(alert: Alert, user: User) -> QuerySet[Alert]:
    return visible_alerts(user).filter(parties__in=alert.parties.all()).exclude(pk=alert.pk).distinct()


def suspects_of(alert: Alert) -> QuerySet[Firm]:
    """An unusual price names nobody, and the analyst may find anyone behind it."""
    return alert.parties.all() if alert.parties.exists() else Firm.objects.filter(is_operator=False)


def analysts() -> QuerySet[User]:
    return firms.holders([OFFICER], at=firms.operator()).order_by("name")


def orders_of(alert: Alert) -> QuerySet[Order]:
    """Of a larger pattern the first ones. Its table of events still marks them all."""
    keys = alert.pattern["orders"][:MOST_ORDERS] if alert.pattern else []
    orders = Order.objects.filter(market=alert.market, key__in=keys)
    return orders.select_related("member", "trader", "security").order_by("pk")
