from collections.abc import Callable
from datetime import date

from exchange.markets.market import Market
from surveillance.flow.walk import Walk

Save = Callable[[], None]

# It reads that day's rule values and records, and listens to the walk. What it returns is called after the
# pass, in one transaction. Saving a day again leaves the same result and repeats no consequence.
Study = Callable[[Walk, Market, date], Save]
