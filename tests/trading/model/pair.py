"""The engine and the reference market, given the same actions and held to the same answers."""

import json
from dataclasses import astuple

from exchange.markets.rules import DEFAULT_RULES
from tests.trading.model.adapter import command_for, plain_event, plain_view
from tests.trading.model.invariants import Ledger
from tests.trading.model.reference.auction import row_at
from tests.trading.model.reference.market import Market
from tests.trading.model.reference.rules import RULES, usual_day
from tests.trading.model.reference.view import view
from trading.days import start_day
from trading.engine import Engine, decode_event, encode


def through_json(data):
    return json.loads(json.dumps(data))


class Pair:
    def __init__(self, market, reached):
        self.market, self.reached = market, reached
        self.engine, self.model = Engine(), Market(RULES[market])
        self.ledgers = {}
        self.snapshot, self.since = None, []
        self.log = []

    def start_day(self, date, seed):
        command = start_day(self.market, date, DEFAULT_RULES[self.market], seed)
        day = usual_day(self.model.rules, date, command.day.with_random_end)
        self.log.append(("StartDay", date))
        self.compare(self.engine.handle(command), self.model.handle("StartDay", command.time, day=day))

    def do(self, action, time, **facts):
        self.log.append((action, time, facts))
        if action == "ListSecurity":
            self.ledgers[facts["security"]] = Ledger(facts["price"], self.model.rules, self.reached)
        events = self.engine.handle(command_for(action, time, **facts))
        self.compare(events, self.model.handle(action, time, **facts))

    def compare(self, events, expected):
        self.since += events
        self.log += expected
        self.reached["commands"] += 1
        self.reached.update(type(event).__name__ for event in events)
        self.reached.update(event.reason for event in events if hasattr(event, "reason"))
        answered = [plain_event(event) for event in events]
        assert answered == expected, f"{self.story()}\nThe engine answered {answered}"
        changed = [event for event in events if getattr(event, "security", "")]
        for event in changed:
            self.ledgers[event.security].note(event)
        self.check_views(sorted({event.security for event in changed}))

    def check_views(self, securities):
        self.engine.check()
        for security in securities:
            seen = plain_view(self.engine, security)
            self.ledgers[security].check(seen)
            book = self.model.books[security]
            assert seen == view(book), f"{self.story()}\nThe engine shows {seen}, not {view(book)}"
            if seen["indicative"][0]:
                orders, rows = book.active(), self.engine.auction_table(security).rows
                assert [astuple(row) for row in rows] == [row_at(row.price, orders) for row in rows]

    def story(self):
        """The last actions, each followed by what the reference market answered."""
        return "\n".join(map(str, self.log[-60:]))

    def take_snapshot(self):
        self.snapshot, self.since = through_json(self.engine.snapshot()), []

    def restart(self):
        """From the last snapshot, if there is one, and the events recorded since."""
        self.log.append(("Restart", len(self.since)))
        self.reached["restart with events" if self.since else "restart from a snapshot"] += 1
        events = [decode_event(through_json(encode(event))) for event in self.since]
        self.engine = Engine.restore(through_json(self.snapshot), events)
        self.check_views(self.ledgers)
