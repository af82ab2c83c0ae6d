from django.conf import settings
from django.db import models
from django.utils.translation import get_language

from exchange import clock
from exchange.accounts.models import User
from exchange.db.append_only import AppendOnly
from exchange.markets.market import Market
from listings.securities.models import Security


class NewsItem(AppendOnly):
    """A message from the operator to the members. A mistake is put right by another."""

    number = models.BigIntegerField(unique=True)  # in the order of commit, so that a reader can resume
    at = models.DateTimeField(default=clock.now)
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")  # none: the system
    market = models.CharField(max_length=10, choices=Market, blank=True)  # empty: every market
    security = models.ForeignKey(Security, models.PROTECT, null=True, related_name="+")
    titles = models.JSONField()  # by language
    texts = models.JSONField()

    @property
    def title(self) -> str:
        return _as_read(self.titles)

    @property
    def text(self) -> str:
        return _as_read(self.texts)


def _as_read(wordings: dict[str, str]) -> str:
    return wordings.get(get_language() or settings.LANGUAGE_CODE) or next(iter(wordings.values()))
