from trading.journal.models import Writer


def lock_market(market: str) -> None:
    """Inside a transaction: makes the market's writer wait, so that trades and reports commit in order."""
    Writer.objects.select_for_update().get_or_create(market=market)
