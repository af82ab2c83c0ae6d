"""What each rulebook says that is not a number: its strategies, and the clause behind each answer."""

from dataclasses import replace

from exchange.markets.market import Market
from trading.engine import Kind, PriceRule, Reason, Restriction
from trading.engine.day import AuctionRule, IocInCall, Strategies

_XBOND = Strategies(
    auction_rule=AuctionRule.ANY_TICK,
    ioc_in_call=IocInCall.DELETE,
    kinds=(Kind.LIMIT, Kind.MARKET, Kind.AT_CLOSE, Kind.QUOTE),
    restrictions=(
        Restriction.NONE,
        Restriction.OPENING,
        Restriction.INTRADAY,
        Restriction.CLOSING,
        Restriction.AUCTIONS,
    ),
    percent_prices=True,
    market_orders_rest=True,
    non_persistent_is_day=False,
    restriction_modifiable=False,
    waking_keeps_priority=False,
    uncrossing_ends_extension=True,
    freeze_queues_cancellations=True,
    halt_deletes_all=True,
)
_XTEND = Strategies(
    auction_rule=AuctionRule.LIMIT_PRICES,
    ioc_in_call=IocInCall.REJECT,
    kinds=(Kind.LIMIT, Kind.MARKET, Kind.MARKET_TO_LIMIT, Kind.ICEBERG, Kind.STOP, Kind.QUOTE),
    restrictions=tuple(Restriction),
    percent_prices=False,
    market_orders_rest=False,
    non_persistent_is_day=True,
    restriction_modifiable=True,
    waking_keeps_priority=True,
    uncrossing_ends_extension=False,
    freeze_queues_cancellations=False,
    halt_deletes_all=False,
)
STRATEGIES = {
    Market.XBOND: _XBOND,
    Market.XTEND: _XTEND,
    Market.BETA: replace(_XTEND, kinds=(*_XTEND.kinds, Kind.STRIKE_MATCH)),
}

_RULEBOOKS = {Market.XBOND: "XB III", Market.XTEND: "XT", Market.BETA: "BT"}
_ORDER_DATA = ("7.2", "7.2", "12.2")
_LIST_DATA = ("XB II 2.2", "4.2", "4.4")
# One column for each rulebook, empty where the market cannot give that answer.
# A reason's case that has its own clause is named by the rejection's detail.
_CLAUSES: dict[str, tuple[str, str, str]] = {
    Reason.RIGHT_SUSPENDED: ("1.2", "1.2", "7.2"),
    Reason.TRADER_BARRED: ("1.6", "1.6", "7.6"),
    Reason.UNKNOWN_SECURITY: _ORDER_DATA,
    Reason.MARKET_CLOSED: ("15.3.4", "15.3.4", "20.3.4"),
    Reason.HALTED: ("19.7", "20.7", "5.6"),
    Reason.FROZEN: ("19.1", "20.1", "5.1"),
    Reason.BALANCING: ("15.3", "15.3.23", "20.3.23"),
    Reason.DUPLICATE_ID: ("11.1.1", "11.1.1", "16.1.1"),
    Reason.UNKNOWN_ORDER: ("12", "12", "17"),
    Reason.ORDER_NOT_OPEN: ("12", "12", "17"),
    Reason.CANCEL_PENDING: ("19.1.1", "", ""),
    Reason.QUOTE_NOT_MODIFIABLE: ("10.5", "10.5", "15.5"),
    Reason.NOT_MODIFIABLE: ("10.1", "10.1", "15.1"),
    Reason.NOT_OFFERED: _ORDER_DATA,
    Reason.PRICE_MISSING: _ORDER_DATA,
    Reason.PRICE_NOT_ALLOWED: ("8.2", "8.2", "13.2"),
    Reason.MARKET_ORDER_CANNOT_REST: ("", "8.3", "13.3"),
    Reason.MARKET_TO_LIMIT_CANNOT_REST: ("", "8.13", "13.13"),
    Reason.ICEBERG_COMBINATION: ("", "8.6", "13.6"),
    Reason.STOP_COMBINATION: ("", "9.1.1.1", "14.1.1.1"),
    Reason.STRIKE_MATCH_COMBINATION: ("", "", "14.1.5"),
    Reason.BOC_NOT_LIMIT: ("9.1.2", "9.1.4", "14.1.4"),
    Reason.SURPLUS_NOT_IMMEDIATE: ("", "9.2.6", "14.2.6"),
    Reason.INVALID_EXPIRY: ("9.3", "9.3.2", "14.3.2"),
    Reason.VALIDITY_TOO_LONG: ("9.3", "9.3.2", "14.3.2"),
    Reason.NON_PERSISTENT_NOT_DAY: ("", "11.2.4", "16.2.4"),
    Reason.CLIENT_MISSING: _ORDER_DATA,
    Reason.QUOTE_CAPACITY: ("7.5", "7.5", "12.5"),
    Reason.QUANTITY_NOT_POSITIVE: _ORDER_DATA,
    Reason.QUANTITY_TOO_LARGE: ("5.1.6", "5.1.6", "10.1.6"),
    Reason.ODD_LOT: _ORDER_DATA,
    Reason.PRICE_NOT_POSITIVE: _ORDER_DATA,
    Reason.PRICE_TOO_LARGE: _ORDER_DATA,
    Reason.OFF_TICK: _ORDER_DATA,
    Reason.BOUND_BEYOND_LIMIT: ("", "", "14.1.5"),
    Reason.RATE_MISSING: ("5.1.5", "5.1.5", "10.1.5"),
    Reason.VALUE_TOO_LARGE: ("5.1.5", "5.1.5", "10.1.5"),
    Reason.TRADER_QUANTITY_LIMIT: ("5.1.6", "5.1.6", "10.1.6"),
    Reason.TRADER_VALUE_LIMIT: ("5.1.5", "5.1.5", "10.1.5"),
    Reason.INVALID_PEAK: ("", "8.5", "13.5"),
    Reason.PEAK_TOO_SMALL: ("", "8.11", "13.11"),
    Reason.ICEBERG_TOO_SMALL: ("", "8.10", "13.10"),
    Reason.ICEBERG_VALUE_TOO_SMALL: ("", "8.10", "13.10"),
    Reason.OUTSIDE_PRICE_LIMIT: ("5.1.2", "11.3.2", "16.3.2"),
    Reason.PRICE_NOT_CONFIRMED: ("5.1.4", "5.1.4", "10.1.4"),
    Reason.SURPLUS_OUTSIDE_BALANCING: ("", "9.2.6", "14.2.6"),
    Reason.IOC_OUTSIDE_CONTINUOUS: ("9.3.4.1", "9.1.2.1", "14.1.2.1"),
    f"{Reason.IOC_OUTSIDE_CONTINUOUS}/fok": ("9.3.5.1", "9.1.3.1", "14.1.3.1"),
    Reason.BOC_OUTSIDE_CONTINUOUS: ("9.1.2", "9.1.4.1", "14.1.4.1"),
    Reason.BOC_WOULD_TRADE: ("9.1.2", "9.1.4", "14.1.4"),
    Reason.QUOTE_IN_POST_TRADING: ("15.3 post-trading", "7.3.3", "12.3.3"),
    # XBond's numbering starts again inside 15.3, so 15.3.12 alone would name two clauses.
    Reason.DAY_ORDER_IN_POST_TRADING: ("15.3 post-trading", "15.3.61", "20.3.61"),
    Reason.CROSSED_QUOTE: ("7.3", "7.3", "12.3"),
    Reason.ALREADY_LISTED: ("XB II 2.1", "4.2", "4.3"),
    Reason.INVALID_LISTING: _LIST_DATA,
    Reason.INVALID_TICK_TABLE: _LIST_DATA,
    Reason.NOT_HALTED: ("19.8", "20.8", "5.7"),
    Reason.NOT_EXTENDED: ("19.1", "20.1", "5.1"),
    Reason.INVALID_AUCTION_TIME: ("15.3.26", "15.3", "20.3"),
    Reason.INVALID_HOURS: ("18.2", "15.3", "24.2"),
    Reason.EXTENSION_WITHOUT_HALT: ("19.5", "20.5", "24.2"),
    Reason.RESET_WHILE_TRADING: ("6.8", "6.11", "11.10"),
    f"{Reason.RESET_WHILE_TRADING}/price_limit": ("", "11.3.3", "16.3.3"),
    Reason.DIVIDEND_TOO_SMALL: ("6.7", "6.4", "11.4"),
    Reason.INVALID_VALUE: ("5.1", "5.1", "10.1"),
    f"{Reason.INVALID_VALUE}/reset": ("6.8", "6.11", "11.10"),
    PriceRule.LARGEST_QUANTITY: ("13.5.1", "13.8.1", "18.8.1"),
    PriceRule.SMALLEST_SURPLUS: ("13.5.1", "13.8.2", "18.8.2"),
    PriceRule.MARKET_SURPLUS: ("13.5.2.1", "", ""),
    PriceRule.BUY_SURPLUS: ("13.5.2", "13.8.4", "18.8.4"),
    PriceRule.SELL_SURPLUS: ("13.5.2", "13.8.5", "18.8.5"),
    PriceRule.MIXED_SURPLUS: ("13.5.3", "", ""),
    PriceRule.NEAREST_REFERENCE: ("13.5.4", "13.8.6", "18.8.6"),
    PriceRule.MIDWAY: ("", "13.8.11", "18.8.11"),
    PriceRule.MARKET_ORDERS_ONLY: ("13.5.5", "", ""),
}


def _cited(book: str, clause: str) -> str:
    return f"{book} {clause}" if clause[0].isdigit() else clause


CLAUSES = {
    market: {str(answer): _cited(book, row[column]) for answer, row in _CLAUSES.items() if row[column]}
    for column, (market, book) in enumerate(_RULEBOOKS.items())
}
