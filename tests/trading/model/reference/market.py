"""A market: its securities, its clock and its halts. An event is a tuple: name, time, security, facts."""

from dataclasses import replace

from tests.trading.model.reference import members, phases, staff
from tests.trading.model.reference.book import Book, Refused
from tests.trading.model.reference.checks import refuse_if
from tests.trading.model.reference.matching import settle
from tests.trading.model.reference.rules import HOURS

ON_ONE_SECURITY = {
    "NewOrder": members.new_order,
    "Quote": members.quote,
    "ModifyOrder": members.modify_order,
    "CancelOrder": members.cancel_order,
    "Freeze": staff.freeze,
    "Release": staff.release,
    "ScheduleAuction": staff.schedule_auction,
    "ResetPrices": staff.reset_prices,
    "LiftLimit": staff.lift_limit,
    "Amend": staff.amend,
    "Withdraw": staff.withdraw,
}


class Market:
    def __init__(self, rules):
        self.rules = rules
        self.books = {}
        self.halts = set()
        self.technical_halt_today = False
        self.trader_limits = {}
        self.day = None
        self.now = 0
        self.events = []

    def report(self, event, security, *facts):
        self.events.append((event, self.now, security, *facts))

    def handle(self, action, time, security="", **facts):
        self.events = []
        self.pass_time(time)
        on_the_market = {
            "Clock": lambda security: None,
            "StartDay": self.start_day,
            "ListSecurity": self.list_security,
            "ChangeHours": self.change_hours,
            "LimitTrader": self.limit_trader,
            "DeleteOrders": self.delete_orders,
            "Halt": self.halt,
            "Resume": self.resume,
        }
        try:
            if action in on_the_market:
                on_the_market[action](security, **facts)
            else:
                ON_ONE_SECURITY[action](self.books[security], **facts)
                settle(self.books[security])
        except Refused as refusal:
            self.report("Rejected", security, facts.get("id", ""), *refusal.args)
        self.pass_time(time)
        return self.events

    def timers(self):
        return sorted((due, name) for name, book in self.books.items() if (due := phases.due(book)))

    def pass_time(self, time):
        while (timers := self.timers()) and timers[0][0] <= time:
            due, name = timers[0]
            self.now = max(self.now, due)
            phases.end_phase(self.books[name])
            settle(self.books[name])
        self.now = time

    def start_day(self, security, day):
        self.day = day
        self.technical_halt_today = any("technical" in each.halts for each in (self, *self.books.values()))
        self.report("DayStarted", security)
        for book in self.books.values():
            book.opened, book.trades = False, []
            book.static, book.base = book.reference, book.next_base  # XB III 6.6, XT 6.8
            book.owners = {order.id: order.member for order in book.orders}

    def change_hours(self, security, **moved):
        """XB III 18.2, 19.5"""
        new = replace(self.day, **moved)
        hours = [getattr(new, name) for name in HOURS]
        refuse_if(hours != sorted(hours) or new.pre_trading == new.close, "invalid-hours")
        for name, hour in moved.items():
            old = getattr(self.day, name)
            refuse_if(hour != old and (old <= self.now or hour < self.now), "invalid-hours")
        refuse_if(new.close > self.day.close and not self.technical_halt_today, "extension-without-halt")
        self.day = new
        self.report("HoursChanged", security)

    def limit_trader(self, security, member, trader, maximum_value, maximum_quantity):
        self.trader_limits[member, trader] = maximum_value, maximum_quantity
        self.report("TraderLimited", security)

    def list_security(self, security, **terms):
        """Only before the day's pre-trading."""
        self.books[security] = Book(self, security, **terms)
        self.report("Listed", security)

    def concerned(self, security):
        """Whose halts change, and the books that this reaches. No security means the whole market."""
        return (self.books[security], [self.books[security]]) if security else (self, self.books.values())

    def delete_orders(self, security, **choice):
        for book in self.concerned(security)[1]:
            members.delete_orders(book, **choice)
            settle(book)

    def halt(self, security, kind):
        """XB III 19.7, XT 11.2.5"""
        holder, books = self.concerned(security)
        refuse_if(kind in holder.halts, "halted")
        holder.halts.add(kind)
        self.technical_halt_today |= kind == "technical"
        self.report("HaltChanged", security, True, kind)
        for book in books:
            book.delete_where(lambda order: self.rules.bonds or not order.persistent, "deleted-by-halt")
            if book.phase not in ("closed", "halted"):
                phases.change(book, "halted")

    def resume(self, security, kind):
        holder, books = self.concerned(security)
        refuse_if(kind not in holder.halts, "not-halted")
        holder.halts.remove(kind)
        self.report("HaltChanged", security, False, kind)
        for book in books:
            if book.phase == "halted" and not (self.halts or book.halts):
                phases.reopen(book)
                settle(book)
