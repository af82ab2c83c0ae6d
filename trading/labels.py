"""The engine's terms in the reader's language."""

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from trading.engine import Execution, Phase, Side

PHASES = {
    Phase.CLOSED: pgettext_lazy("phase", "Closed"),
    Phase.PRE_TRADING: _("Pre-trading"),
    Phase.OPENING_CALL: _("Opening call"),
    Phase.INTRADAY_CALL: _("Intraday call"),
    Phase.HALTED: _("Halted"),
    Phase.CONTINUOUS: _("Continuous trading"),
    Phase.CLOSING_CALL: _("Closing call"),
    Phase.POST_TRADING: _("Post-trading"),
}
SIDES = {Side.BUY: _("Buy"), Side.SELL: _("Sell")}
EXECUTIONS = {Execution.NONE: _("Good for the day"), Execution.IOC: _("Immediate or cancel")}
