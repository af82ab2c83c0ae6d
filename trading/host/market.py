"""One market's engine behind its journal."""

import secrets
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime

from django.db import transaction

from exchange import clock
from exchange.audit import log as audit
from exchange.calendar.models import current_calendar
from exchange.calendar.periods import ONE_DAY
from exchange.markets.market import Market
from exchange.markets.parameters import rules_on
from listings.securities.models import Security, tradable_on
from trading.days import start_day, to_micros
from trading.engine import Clock, Command, DayStarted, Rejected
from trading.host.following import differences
from trading.host.messages import Answer, Envelope, Request
from trading.journal.journal import Journal, Outcome
from trading.orders.projection import project


class MarketHost:
    """If `process` raises, the engine may be ahead of the database: make a new host."""

    def __init__(self, market: Market) -> None:
        self.market = market
        self.journal = Journal(market)
        self.engine = self.journal.recover()
        self.changed: set[str] = set(self.engine.securities)  # whose books members have yet to be shown
        self._ids = dict(Security.objects.filter(market=market).values_list("isin", "pk"))
        self._followed: tuple[date, int] | None = None

    def process(self, envelopes: Sequence[Envelope] = ()) -> list[list[Answer]]:
        """Catch up with the clock, handle the requests, and commit it all at once. Only then answer."""
        outcomes = [Outcome(each, self.engine.handle(each)) for each in self._own_commands(clock.now())]
        if not (outcomes or envelopes):
            return []
        with transaction.atomic():
            # The wait for the lock comes first, so that no request turns stale after it was judged fresh.
            self.journal.lock()
            answers = self._handle(envelopes, outcomes)
            self.journal.append(outcomes, self.engine)
            project(self.market, outcomes, self._ids)
        events = (event for outcome in outcomes for event in outcome.events)
        self.changed.update(
            event.security for event in events if not isinstance(event, DayStarted | Rejected)
        )
        return answers

    def _handle(self, envelopes: Sequence[Envelope], outcomes: list[Outcome]) -> list[list[Answer]]:
        known = self.journal.earlier_events([each.id for envelope in envelopes for each in envelope.requests])
        stamp, true_time = max(to_micros(clock.now()), self.engine.time), time.time()

        def answer(request: Request, stale: bool) -> Answer:
            if request.id in known:
                return Answer.from_events(known[request.id], repeated=True)
            if stale:
                return Answer(stale=True)
            command = replace(request.command, time=stamp)
            known[request.id] = events = self.engine.handle(command)
            outcomes.append(Outcome(command, events, request.id, request.trader))
            return Answer.from_events(events, repeated=False)

        return [
            [answer(request, envelope.expires < true_time) for request in envelope.requests]
            for envelope in envelopes
        ]

    def _own_commands(self, now: datetime) -> Iterator[Command]:
        """Lazy, because each depends on the engine having handled the one before."""
        for day in self._days_to_start(now.date()):
            opening = start_day(self.market, day, rules_on(self.market, day), secrets.randbits(63))
            yield opening
            yield from self._follow_the_list(day, opening.time)
        assert self.engine.day
        yield from self._follow_the_list(date.fromisoformat(self.engine.day), to_micros(now))
        if self.engine.next_due is not None and self.engine.next_due <= to_micros(now):
            yield Clock(to_micros(now))

    def _days_to_start(self, today: date) -> Iterator[date]:
        if self.engine.day == today.isoformat():
            return
        calendar = current_calendar()
        if self.engine.day is None:
            yield calendar.add_trading_days(today + ONE_DAY, -1)
            return
        day = date.fromisoformat(self.engine.day)
        while (day := calendar.add_trading_days(day, 1)) <= today:
            yield day

    def _follow_the_list(self, day: date, at: int) -> Iterator[Command]:
        # Every change of the list is audited, so one cheap query tells whether there can be a difference.
        if (mark := (day, audit.length())) != self._followed:
            self._followed = mark
            tradable = list(tradable_on(day).filter(market=self.market))
            self._ids |= {security.isin: security.pk for security in tradable}
            yield from differences(self.engine, tradable, at)
