import time
from datetime import UTC, datetime

from exchange.calendar.periods import BUDAPEST


def at(text):
    """A Budapest time such as "2026-03-02 10:00"."""
    return datetime.fromisoformat(text).replace(tzinfo=BUDAPEST).astimezone(UTC)


def wait_until(condition, seconds=60):
    """Returns the condition's first true value. The limit only keeps a broken run from hanging."""
    end = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < end, f"still waiting after {seconds} s"
        time.sleep(0.05)
    return value
