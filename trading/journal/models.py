from django.db import models

from exchange.accounts.models import User
from exchange.db.append_only import AppendOnly
from exchange.markets.market import Market


class Writer(models.Model):
    """Who may write a market's journal. Taking over raises the epoch, which shuts out the last writer."""

    market = models.CharField(max_length=10, choices=Market, primary_key=True)
    epoch = models.BigIntegerField(default=0)
    sequence = models.BigIntegerField(default=0)  # of the last entry


class JournalEntry(AppendOnly):
    """One command and the events that it caused. Append-only, and the audit trail of trading."""

    market = models.CharField(max_length=10, choices=Market)
    sequence = models.BigIntegerField()
    trader = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    request = models.CharField(max_length=100, null=True)  # noqa: DJ001 (the venue's own commands have none)
    command = models.JSONField()
    events = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["market", "sequence"], name="journal_in_sequence"),
            models.UniqueConstraint(fields=["market", "request"], name="request_handled_once"),
        ]


class Snapshot(models.Model):
    """An engine's state after a journal entry. It only shortens recovery."""

    market = models.CharField(max_length=10, choices=Market, primary_key=True)
    sequence = models.BigIntegerField()
    state = models.JSONField()
