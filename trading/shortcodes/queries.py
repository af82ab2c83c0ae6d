from django.db.models import QuerySet

from exchange import clock
from exchange.accounts.models import User
from trading.shortcodes.access import members_kept_by, members_read_by
from trading.shortcodes.gaps import gaps_of
from trading.shortcodes.models import ShortCode, ShortCodeGap


def codes_for(user: User) -> QuerySet[ShortCode]:
    seen = ShortCode.objects.filter(member__in=members_read_by(user))
    return seen.select_related("member", "entered_by").order_by("-pk")


def listed_gaps_for(user: User) -> QuerySet[ShortCodeGap]:
    seen = ShortCodeGap.objects.filter(member__in=members_read_by(user))
    return seen.select_related("member").order_by("-day", "pk")


def todays_gaps_for(user: User) -> list[ShortCodeGap]:
    """Only the member's own: until the day ends they are no breach."""
    return [gap for member in members_kept_by(user) for gap in gaps_of(member, clock.today())]
