"""The market model: commands in, events out. It has no clock, no random state and no I/O."""

from trading.engine.codec import FormatError, decode, decode_command, decode_event, encode
from trading.engine.commands import CancelOrder, Clock, Command, ListSecurity, NewOrder, Refuse, StartDay
from trading.engine.engine import Engine
from trading.engine.events import (
    Accepted,
    DayStarted,
    Deleted,
    Event,
    Listed,
    PhaseChanged,
    Rejected,
    Traded,
    explain,
)
from trading.engine.reasons import Reason, sentence
from trading.engine.terms import Execution, Phase, Side, price_text
from trading.engine.view import BookView, LevelView

__all__ = [
    "Accepted",
    "BookView",
    "CancelOrder",
    "Clock",
    "Command",
    "DayStarted",
    "Deleted",
    "Engine",
    "Event",
    "Execution",
    "FormatError",
    "LevelView",
    "ListSecurity",
    "Listed",
    "NewOrder",
    "Phase",
    "PhaseChanged",
    "Reason",
    "Refuse",
    "Rejected",
    "Side",
    "StartDay",
    "Traded",
    "decode",
    "decode_command",
    "decode_event",
    "encode",
    "explain",
    "price_text",
    "sentence",
]
