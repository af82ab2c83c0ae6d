from threading import Event, Thread
from typing import Any

from celery import bootsteps

from exchange.markets.market import Market
from trading.host.consumer import Consumer


class EngineStep(bootsteps.StartStopStep):
    """Runs a thread per market in the worker's main process. Tasks run in the pool, and never hold it up."""

    requires = ("celery.worker.components:Pool",)  # fork the pool before any thread exists

    def start(self, parent: Any) -> None:
        self._stopping = Event()
        self._threads = [
            Thread(target=Consumer(market).run, args=[self._stopping], name=market, daemon=True)
            for market in Market
        ]
        for thread in self._threads:
            thread.start()

    def stop(self, parent: Any) -> None:
        self._stopping.set()
        for thread in self._threads:
            thread.join(timeout=5)

    terminate = stop
