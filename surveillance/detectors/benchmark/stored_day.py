"""The daily review's pass over a made-up XBond day. Both functions need a database of their own."""

import json
import resource
import sys
import time
from datetime import date
from decimal import Decimal
from itertools import count
from random import Random

from django.db import transaction
from stdnum import isin

from exchange.accounts import firms
from exchange.db.schema import migrate
from exchange.markets.market import Market
from exchange.markets.rules import DEFAULT_RULES
from listings.securities.models import Security
from listings.securities.services import list_security
from surveillance.alerts.models import Alert
from surveillance.daily.studies import STUDIES
from surveillance.detectors.benchmark.background import LOT, TICK, Background
from surveillance.flow.stored import entries_of, walk_from
from trading.days import start_day
from trading.engine import Clock, Command, Engine, Quote
from trading.journal.journal import Journal, Outcome
from trading.journal.models import StoredDay

MARKET, DAY, LISTED_ON = Market.XBOND, date(2026, 3, 2), date(2026, 1, 5)
SECURITIES, MEMBERS, BATCH = 20, 8, 5000
QUOTE_EVERY = 11  # commands; it shares no factor with the number of securities, so each gets its turn


def store(events: int) -> None:
    """Through the real engine and journal, until the day has so many events."""
    migrate()
    maker, *members = (
        str(firms.create_firm(by=None, name=f"Member {number}", is_investment_firm=True).pk)
        for number in range(MEMBERS + 1)
    )
    random = Random(0)
    flows = [Background(_bond(number).isin, random, members=members) for number in range(SECURITIES)]
    engine, journal = Engine(), Journal(MARKET)

    def handle(command: Command) -> Outcome:
        return Outcome(command, engine.handle(command))

    start = start_day(MARKET, DAY, DEFAULT_RULES[MARKET], seed=0)
    batch = [Outcome(start, engine.handle(start), state=engine.snapshot())]
    batch += [handle(flow.listing(start.time)) for flow in flows]
    hours, made = start.day.schedule, 0
    for turn in count():
        if made >= events:
            break
        flow = flows[turn % SECURITIES]
        now = hours.continuous + (hours.closing_call - hours.continuous) * made // events
        if turn % QUOTE_EVERY:
            outcome = handle(flow.command(now))
        else:
            bid, ask = flow.price - 30 * TICK, flow.price + 30 * TICK
            key = f"{maker}/quote/{turn}"
            outcome = handle(Quote(now, flow.security, key, maker, bid, 20 * LOT, ask, 20 * LOT))
        flow.observe(outcome.events)
        made += len(outcome.events)
        batch.append(outcome)
        if len(batch) == BATCH:
            with transaction.atomic():
                journal.append(batch, engine)
            batch.clear()
    with transaction.atomic():
        journal.append([*batch, handle(Clock(hours.close))], engine)


def _bond(number: int) -> Security:
    return list_security(
        by=None,
        ticker=f"BOND{number}",
        market=MARKET,
        name=f"Bond {number}",
        security_type="bond",
        isin=isin.from_natid("HU", str(number + 1)),
        currency="EUR",
        face_value=Decimal(100_000),
        tick=Decimal("0.01"),
        registration_price=Decimal(100),
        registration_day=LISTED_ON,
        first_trading_day=LISTED_ON,
        cleared=True,
    )


def review() -> None:
    """Prints what it took, as JSON."""
    started, cpu_started = time.perf_counter(), time.process_time()
    stored, lengths = StoredDay.objects.get(), []
    walk = walk_from(stored)
    saves = [study(walk, MARKET, DAY) for study in STUDIES.values()]
    walk.after_entry(lambda events: lengths.append(len(events)))
    walk.run(entries_of(stored))
    for save in saves:
        with transaction.atomic():
            save()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    result = {
        "events": sum(lengths),
        "studies": list(STUDIES),
        "alerts": Alert.objects.count(),
        "seconds": round(time.perf_counter() - started, 2),
        "cpu_seconds": round(time.process_time() - cpu_started, 2),
        "peak_memory_mb": peak // 2**20,
    }
    sys.stdout.write(json.dumps(result))
