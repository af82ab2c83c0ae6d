"""What a member's people see of their own trades, and of the requests to cancel them."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from exchange.accounts.models import User
from trading.cancellations.models import CancellationRequest
from trading.members.models import member_seen_by
from trading.members.rights import traders_seen_by
from trading.orders.models import Fill


def own_fills(user: User) -> QuerySet[Fill]:
    fills = Fill.objects.filter(member=member_seen_by(user), trader__in=traders_seen_by(user))
    return fills.select_related("trade__security", "member")


def requests_about(user: User) -> QuerySet[CancellationRequest]:
    """Whichever side asked. Show the other side nothing but the trade, the outcome and the deadline."""
    found = CancellationRequest.objects.filter(Exists(own_fills(user).filter(trade=OuterRef("trade"))))
    return found.select_related("trade__security").order_by("-pk")


def within_group(user: User) -> QuerySet[CancellationRequest]:
    """A case shows its trade (XB III par. 6). Any trader may phone, and must then send the form (5.6.4)."""
    return CancellationRequest.objects.filter(Q(pk__in=requests_about(user).values("pk")) | Q(asked_by=user))
