"""Gathers the subjects' models, for Django to find."""

from exchange.accounts.models import ApiToken, Firm, Grant, Invitation, User
from exchange.audit.models import AuditEntry
from exchange.calendar.models import DayOverride
from exchange.cases.models import Case, CaseEvent
from exchange.db.counters import Counter
from exchange.files.models import StoredFile
from exchange.mail.models import Mail
from exchange.markets.models import ParameterChange
from exchange.outbox.models import OutboxMessage
from exchange.resolutions.models import Draft, Printout, Resolution

__all__ = [
    "ApiToken",
    "AuditEntry",
    "Case",
    "CaseEvent",
    "Counter",
    "DayOverride",
    "Draft",
    "Firm",
    "Grant",
    "Invitation",
    "Mail",
    "OutboxMessage",
    "ParameterChange",
    "Printout",
    "Resolution",
    "StoredFile",
    "User",
]
