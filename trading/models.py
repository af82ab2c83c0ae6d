"""Gathers the subjects' models, for Django to find."""

from trading.journal.models import JournalEntry, Snapshot, Writer
from trading.members.models import Admission, Membership
from trading.orders.models import Fill, Order, PhaseChange, Trade
from trading.public.models import DailyPrice, PublicQuote, PublicTrade, Release

__all__ = [
    "Admission",
    "DailyPrice",
    "Fill",
    "JournalEntry",
    "Membership",
    "Order",
    "PhaseChange",
    "PublicQuote",
    "PublicTrade",
    "Release",
    "Snapshot",
    "Trade",
    "Writer",
]
