from random import Random

from celery import shared_task

from exchange import clock
from exchange.config.sandbox.simulation import trade_a_little
from exchange.config.sandbox.timekeeping import skip_the_night


@shared_task
def tick() -> None:
    if not clock.is_paused():
        skip_the_night()
        trade_a_little(Random())
