"""A staff command in the journal, in words, and what the rulebooks want to follow it."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exchange import clock
from exchange.markets.market import Market
from exchange.markets.parameters import rules_on
from exchange.web.formats import format_hour, format_number
from listings.securities.models import Security
from trading import engine, labels
from trading.days import from_micros
from trading.engine import Command, decode_command
from trading.journal.models import JournalEntry
from trading.prices import from_units
from trading.supervision import clauses

HOURS = {  # by their names in the engine's `Schedule`
    "pre_trading": gettext_lazy("Pre-trading starts"),
    "opening_call": gettext_lazy("Opening call starts"),
    "continuous": gettext_lazy("Opening call ends"),
    "closing_call": gettext_lazy("Closing call starts"),
    "closing_auction": gettext_lazy("Closing call ends"),
    "post_trading": gettext_lazy("Trade-at-close ends"),
    "close": gettext_lazy("Post-trading ends"),
}
DONE = {  # by the kind of command
    "Halt": gettext_lazy("Halted"),
    "Resume": gettext_lazy("Resumed"),
    "Freeze": gettext_lazy("Frozen"),
    "Release": gettext_lazy("Released"),
    "ScheduleAuction": gettext_lazy("Auction scheduled"),
    "ChangeHours": gettext_lazy("Hours changed"),
    "ResetPrices": gettext_lazy("Prices reset"),
    "LiftLimit": gettext_lazy("Limit lifted"),
    "Withdraw": gettext_lazy("Order types changed"),
    "DeleteOrders": gettext_lazy("Orders cancelled for a member"),
}


def staff_entries() -> QuerySet[JournalEntry]:
    return JournalEntry.objects.exclude(reason="").filter(command__kind__in=list(DONE)).exclude(trader=None)


@dataclass
class Deed:
    entry: JournalEntry

    @cached_property
    def command(self) -> Command:
        return decode_command(self.entry.command)

    @cached_property
    def security(self) -> Security | None:
        isin = self.entry.command.get("security")
        return Security.objects.filter(isin=isin).first() if isin else None

    @property
    def time(self) -> datetime:
        return from_micros(self.command.time)

    @property
    def rejected(self) -> bool:
        return any(event["kind"] == "Rejected" for event in self.entry.events)

    @property
    def subject(self) -> str:
        return self.security.ticker if self.security else Market(self.entry.market).label

    def title(self) -> str:
        return f"{self.subject}: {DONE[self.entry.command['kind']]}"

    @property
    def is_news(self) -> bool:
        """What is done for one member is that member's business, and the book itself shows a freeze."""
        unannounced = engine.LiftLimit | engine.DeleteOrders | engine.Freeze | engine.Release
        return not isinstance(self.command, unannounced)

    @property
    def resolution_clause(self) -> str:
        """The clause that wants it decided by resolution, if there is one."""
        market = Market(self.entry.market)
        match self.command:
            case engine.Halt():
                return clauses.HALT[market]
            case engine.ScheduleAuction():
                return clauses.INTRADAY_AUCTION[market]
            case engine.LiftLimit():
                return clauses.THRESHOLDS[market]
            case engine.ResetPrices(dynamic_corridor=None, static_corridor=None, price_limit=None):
                return ""
            case engine.ResetPrices():
                return clauses.THRESHOLDS[market]
        return ""

    @property
    def publication_delay(self) -> timedelta | None:
        """A new price may be a young trade's, and a freeze or a release tells the phase (XB III 20.2)."""
        match self.command:
            case engine.ResetPrices(reference_price=None, base_price=None):
                return None
            case engine.ResetPrices() | engine.Freeze() | engine.Release():
                rules = rules_on(self.entry.market, clock.day_of(self.time))
                return timedelta(minutes=rules.publication_delay)
        return None

    def halt_still_holds(self) -> bool:
        if not isinstance(self.command, engine.Halt):
            return False
        later = staff_entries().filter(market=self.entry.market, pk__gt=self.entry.pk, command__kind="Resume")
        return all(
            each.rejected or each.entry.command["security"] != self.command.security
            for each in map(Deed, later)
        )

    def sentence(self) -> str:
        """It names no member, since it is published."""
        values = {"subject": self.subject, "time": format_hour(self.time)}
        match command := self.command:
            case engine.Halt():
                text = _("%(subject)s is under a technical halt from %(time)s, until further notice.")
            case engine.Resume():
                text = _(
                    "The technical halt of %(subject)s ended at %(time)s. Trading resumes through an auction "
                    "or in post-trading, unless another halt or a suspension holds."
                )
            case engine.Freeze():
                text = _("The book of %(subject)s is frozen from %(time)s until its release.")
            case engine.Release():
                text = _("The extended interruption of %(subject)s was released at %(time)s.")
            case engine.ScheduleAuction():
                text = _("%(subject)s has an intraday call from %(start)s to %(end)s. A random end follows.")
                values |= {"start": _hour(command.start), "end": _hour(command.end)}
            case engine.ChangeHours():
                text = _("Today's hours on %(subject)s are now as follows. %(values)s.")
                values["values"] = _hours(command.schedule)
            case engine.ResetPrices():
                text = _("%(subject)s has new values from %(time)s. %(values)s.")
                values["values"] = _prices(command)
            case engine.LiftLimit():
                text = _(
                    "At its request, one member may exceed the limits on an order in %(subject)s from "
                    "%(time)s to %(end)s."
                )
                values["end"] = _hour(command.until)
            case engine.DeleteOrders():
                text = _("At its request, one member's orders in %(subject)s were cancelled at %(time)s.")
            case engine.Withdraw(kinds=kinds) if kinds:
                text = _("These order types are withdrawn in %(subject)s from %(time)s: %(values)s.")
                values["values"] = ", ".join(str(labels.KINDS[kind]) for kind in kinds)
            case _:
                text = _("Every order type of the market is offered in %(subject)s from %(time)s.")
        return text % values


def _hour(micros: int) -> str:
    return format_hour(from_micros(micros))


def hours_of(schedule: engine.Schedule) -> dict[str, datetime]:
    """Without trade-at-close, where there is none."""
    absent = "post_trading" if schedule.post_trading == schedule.closing_auction else ""
    return {name: from_micros(getattr(schedule, name)) for name in HOURS if name != absent}


def _hours(schedule: engine.Schedule) -> str:
    return "; ".join(f"{HOURS[name]}: {format_hour(moment)}" for name, moment in hours_of(schedule).items())


def _prices(reset: engine.ResetPrices) -> str:
    prices = {_("Reference price"): reset.reference_price, _("Base price"): reset.base_price}
    shares = {
        _("Dynamic corridor"): reset.dynamic_corridor,
        _("Static corridor"): reset.static_corridor,
        _("Price limit"): reset.price_limit,
    }
    shown = {label: format_number(from_units(price)) for label, price in prices.items() if price}
    for label, share in shares.items():
        if share is not None:  # in basis points, which are a hundred price units of a per cent
            shown[label] = f"{format_number(from_units(share * 100))}%" if share else _("the market's own")
    return "; ".join(f"{label}: {value}" for label, value in shown.items())
