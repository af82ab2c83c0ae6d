"""Why a request is rejected or an order deleted. The values are stored and published: never change one."""

from collections.abc import Callable
from enum import StrEnum
from typing import Final


class Reason(StrEnum):
    NOT_OFFERED = "not-offered"
    ALREADY_LISTED = "already-listed"
    INVALID_LISTING = "invalid-listing"
    UNKNOWN_SECURITY = "unknown-security"
    MARKET_CLOSED = "market-closed"
    HALTED = "halted"
    NOT_HALTED = "not-halted"
    DUPLICATE_ID = "duplicate-id"
    QUANTITY_NOT_POSITIVE = "quantity-not-positive"
    QUANTITY_TOO_LARGE = "quantity-too-large"
    ODD_LOT = "odd-lot"
    PRICE_NOT_POSITIVE = "price-not-positive"
    OFF_TICK = "off-tick"
    IOC_OUTSIDE_CONTINUOUS = "ioc-outside-continuous"
    DAY_ORDER_IN_POST_TRADING = "day-order-in-post-trading"
    UNKNOWN_ORDER = "unknown-order"
    ORDER_NOT_OPEN = "order-not-open"

    CANCELLED = "cancelled"
    IOC_UNFILLED = "ioc-unfilled"
    EXPIRED = "expired"
    DELETED_BY_HALT = "deleted-by-halt"
    TERMS_CHANGED = "terms-changed"
    DELISTED = "delisted"


def gettext_noop(message: str) -> str:
    """Marks a sentence for `makemessages`, without importing Django."""
    return message


SENTENCES: Final = {
    Reason.NOT_OFFERED: gettext_noop("This is not offered yet: %(detail)s."),
    Reason.ALREADY_LISTED: gettext_noop("The security is already listed."),
    Reason.INVALID_LISTING: gettext_noop("The price, tick, lot and face value must all be above zero."),
    Reason.UNKNOWN_SECURITY: gettext_noop("The security is not listed on this market."),
    Reason.MARKET_CLOSED: gettext_noop("The market is closed."),
    Reason.HALTED: gettext_noop("Trading in the security is halted."),
    Reason.NOT_HALTED: gettext_noop("Trading in the security is not halted."),
    Reason.DELETED_BY_HALT: gettext_noop("The order was deleted when trading was halted."),
    Reason.TERMS_CHANGED: gettext_noop("The security's tick, lot, face value or currency changed."),
    Reason.DELISTED: gettext_noop("The security was delisted."),
    Reason.DUPLICATE_ID: gettext_noop("Another order already has this id today."),
    Reason.QUANTITY_NOT_POSITIVE: gettext_noop("The quantity must be above zero."),
    Reason.QUANTITY_TOO_LARGE: gettext_noop("The quantity must be at most %(detail)s."),
    Reason.ODD_LOT: gettext_noop("The quantity must be a multiple of the lot, %(detail)s."),
    Reason.PRICE_NOT_POSITIVE: gettext_noop("The price must be above zero."),
    Reason.OFF_TICK: gettext_noop("The price must be a multiple of the tick, %(detail)s."),
    Reason.IOC_OUTSIDE_CONTINUOUS: gettext_noop(
        "An immediate-or-cancel order is accepted only in continuous trading."
    ),
    Reason.DAY_ORDER_IN_POST_TRADING: gettext_noop("No day order is accepted in post-trading."),
    Reason.UNKNOWN_ORDER: gettext_noop("The member has no order with this id in this security."),
    Reason.ORDER_NOT_OPEN: gettext_noop("The order has already been filled or deleted."),
    Reason.CANCELLED: gettext_noop("The member cancelled the order."),
    Reason.IOC_UNFILLED: gettext_noop("This part of the immediate-or-cancel order could not trade at once."),
    Reason.EXPIRED: gettext_noop("The order expired at the end of the trading day."),
}


def sentence(reason: Reason, detail: str = "", translate: Callable[[str], str] = gettext_noop) -> str:
    return translate(SENTENCES[reason]) % {"detail": detail}
