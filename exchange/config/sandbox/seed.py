"""Fills a new sandbox by living through its last weeks, one trading day after another."""

import math
from datetime import time
from itertools import count
from random import Random

from django.conf import settings
from django.db import transaction
from django.test import override_settings
from django.utils import timezone
from tqdm import tqdm

from exchange import clock
from exchange.calendar.periods import ONE_DAY, Calendar
from exchange.config.sandbox.office import keep_the_rates
from exchange.config.sandbox.simulation import intentions, simulated_traders
from exchange.config.sandbox.story import FIRST_DAY, Story
from exchange.db.counters import last_number, next_number
from exchange.markets.market import Market
from exchange.outbox.messages import deliver_due
from listings.securities.models import Security
from trading.engine import NewOrder
from trading.host.market import MarketHost
from trading.host.messages import Envelope, Request
from trading.members.models import member_of
from trading.orders.models import order_key
from trading.prices import from_units, to_units
from trading.public.publisher import publish_due

MARK = "sandbox"
STARTS_AT = time(10, 30)
PAST_ROUNDS = [time(8, 45), time(12), time(17, 2)]
TODAYS_ROUNDS = [time(8, 45), time(9, 10), time(9, 30), time(9, 50), time(10, 5), time(10, 16), time(10, 24)]


def is_seeded() -> bool:
    return last_number(MARK) > 0


@transaction.atomic  # an interrupted first start leaves an empty database, and not half a sandbox
@override_settings(EMAIL_BACKEND="django.core.mail.backends.dummy.EmailBackend")
def seed() -> None:
    next_number(MARK)
    settings.HOME.logins.unlink(missing_ok=True)
    calendar = Calendar()
    today = calendar.add_trading_days(clock.day_of(timezone.now()) + ONE_DAY, -1)
    chapters, floor = Story().chapters(), _Floor()
    for ago in tqdm(range(FIRST_DAY, -1, -1), desc="Filling the sandbox", unit=" days", mininterval=1):
        day = calendar.add_trading_days(today, -ago)
        clock.set_to(clock.at(day, time(8, 20)))
        keep_the_rates()
        if chapter := chapters.get(ago):
            chapter()
            deliver_due()
        for hour in PAST_ROUNDS if ago else TODAYS_ROUNDS:
            clock.set_to(clock.at(day, hour))
            floor.trade(vigour=12 if ago else 3)
    clock.set_to(clock.at(today, STARTS_AT))
    publish_due()


class _Floor:
    """Past orders go through the engine and the journal like any others. Only the queue is left out."""

    def __init__(self) -> None:
        self._hosts = [MarketHost(market) for market in Market]
        self._random = Random(1864)
        self._numbers = count(1)

    def trade(self, *, vigour: int) -> None:
        traders = [(trader.pk, firm.pk) for trader in simulated_traders() if (firm := member_of(trader))]
        for host in self._hosts:
            host.process()
            requests = []
            for security in Security.objects.filter(isin__in=host.engine.securities):
                reference = from_units(host.engine.view(security.isin).reference_price)
                maker, taker = self._random.sample(traders, 2)
                wishes = intentions(self._random, security, reference, vigour=vigour)
                for (trader, member), wish in zip((maker, maker, taker), wishes, strict=True):
                    key, price = order_key(member, f"past-{next(self._numbers)}"), to_units(wish.price)
                    order = NewOrder(0, security.isin, key, str(member), wish.side, wish.quantity, price)
                    requests.append(Request(key, trader, order))
            host.process([Envelope(requests, reply_to="", expires=math.inf)])
