"""Where each market's rulebook says it."""

from exchange.markets.market import Market


def _cited(xbond: str, xtend: str, beta: str) -> dict[Market, str]:
    return {Market.XBOND: f"XB III {xbond}", Market.XTEND: f"XT {xtend}", Market.BETA: f"BT {beta}"}


HALT = _cited("19.5", "20.5", "5.3")
INTRADAY_AUCTION = _cited("15.3.8", "15.3.8", "20.3.8")
THRESHOLDS = _cited("5.1.3", "5.1.3", "10.1.3")
ANY_QUESTION = "XB I 10.1"

PRIORITY = _cited("13.2", "13.2", "18.2")
EARLIER_PRICE = _cited("13.6.2", "13.9.2", "18.9.2")
LIMIT_MEETS_MARKET = "XB III 13.6.3"  # only on XBond does a market order rest
MARKET_MEETS_MARKET = "XB III 13.6.4"
AT_AUCTION_PRICE = _cited("15.3 trade-at-close", "15.3.23", "20.3.23")
