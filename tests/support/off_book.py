from exchange import clock
from trading.orders.models import Fill, Trade, TradeKind
from trading.reports.writing import report_trade


def off_book_trade(security, buyer, seller, client=""):
    """Ten pieces at 100, as a confirmed negotiated deal leaves them. The client is the buyer's."""
    terms = {
        "time": clock.now(),
        "price": 100,
        "quantity": 10,
        "auction": False,
        "kind": TradeKind.NEGOTIATED,
    }
    trade = Trade.objects.create(market=security.market, security=security, **terms)
    for side, trader, code in [("buy", buyer, client), ("sell", seller, "")]:
        capacity = "agent" if code else "own-account"
        Fill.objects.create(
            trade=trade, member=trader.firm, trader=trader, side=side, capacity=capacity, client=code
        )
    report_trade(trade, "traded")
    return trade


def cancel(trade):
    trade.cancelled_at = clock.now()
    trade.save()
    report_trade(trade, "trade-cancelled")
