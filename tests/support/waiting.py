import time
from datetime import UTC, datetime

from exchange.calendar.periods import BUDAPEST


def at(text):
    """A Budapest time such as "2026-03-02 10:00"."""
    return datetime.fromisoformat(text).replace(tzinfo=BUDAPEST).astimezone(UTC)


def wait_until(condition, seconds=60):
    """Returns the condition's first true value. The limit only keeps a broken run from hanging."""
    start = time.monotonic()
    while not (value := condition()):
        waited = time.monotonic() - start
        assert waited < seconds, f"still waiting after {seconds} s"
        time.sleep(min(0.05 + waited / 10, 1))  # asking too often takes the processor from what is awaited
    return value
