"""The market model: commands in, events out. It has no clock, no random state and no I/O."""

from trading.engine.codec import FormatError, decode, decode_command, decode_event, encode
from trading.engine.commands import (
    Amend,
    CancelOrder,
    Clock,
    Command,
    Delist,
    Halt,
    ListSecurity,
    NewOrder,
    Refuse,
    Resume,
    StartDay,
)
from trading.engine.engine import Engine
from trading.engine.events import (
    Accepted,
    Amended,
    DayStarted,
    Deleted,
    Delisted,
    Event,
    HaltChanged,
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
    "Amend",
    "Amended",
    "BookView",
    "CancelOrder",
    "Clock",
    "Command",
    "DayStarted",
    "Deleted",
    "Delist",
    "Delisted",
    "Engine",
    "Event",
    "Execution",
    "FormatError",
    "Halt",
    "HaltChanged",
    "LevelView",
    "ListSecurity",
    "Listed",
    "NewOrder",
    "Phase",
    "PhaseChanged",
    "Reason",
    "Refuse",
    "Rejected",
    "Resume",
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
