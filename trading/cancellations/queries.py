"""What a member's people see of their own trades, and of the requests to cancel them."""

from django.db.models import QuerySet

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from trading.cancellations.models import CancellationRequest
from trading.members.rights import traders_seen_by
from trading.orders.models import Fill


def own_fills(user: User) -> QuerySet[Fill]:
    fills = Fill.objects.filter(member__in=user.firms_as(Role.TRADER), trader__in=traders_seen_by(user))
    return fills.select_related("trade__security", "member")


def requests_about(user: User) -> QuerySet[CancellationRequest]:
    """Whichever side asked. Show the other side nothing but the trade, the outcome and the deadline."""
    sides = {"member__in": user.firms_as(Role.TRADER), "trader__in": traders_seen_by(user)}
    found = CancellationRequest.objects.filter(**{f"trade__fills__{name}": each for name, each in sides.items()})
    return found.distinct().select_related("trade__security").order_by("-pk")
