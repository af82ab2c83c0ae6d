"""An order in words, for its own firm."""

from django.utils.translation import gettext as _

from exchange.web.formats import format_day, format_number
from trading import labels
from trading.engine import Kind, OrderType, Reason, Validity, sentence
from trading.orders.models import Order


def conditions_of(order: Order) -> str:
    """Whatever sets it apart from a persistent day limit order."""
    places = order.security.price_places
    conditions = [
        order.is_quote and labels.KINDS[Kind.QUOTE],
        order.type != OrderType.LIMIT and order.get_type_display(),
        order.stop_price and _("Stop at %(price)s") % {"price": format_number(order.stop_price, places)},
        order.peak and _("Peak of %(quantity)s") % {"quantity": format_number(order.peak)},
        order.bound and _("Bound at %(price)s") % {"price": format_number(order.bound, places)},
        order.execution and order.get_execution_display(),
        order.restriction and order.get_restriction_display(),
        order.expires and _("Good till %(day)s") % {"day": format_day(order.expires)},
        order.validity == Validity.GTC and order.get_validity_display(),
        order.at_close and labels.KINDS[Kind.AT_CLOSE],
        not (order.persistent or order.is_quote) and _("Non-persistent"),
    ]
    return " · ".join(str(each) for each in conditions if each)


def state_of(order: Order) -> str:
    if order.cancel_pending:
        return _("Cancellation pending")
    return str(order.get_waiting_display() if order.waiting else order.get_status_display())


def acceptance_of(order: Order) -> str:
    if order.price is None:
        message = _("Order accepted: %(side)s %(quantity)s at market. Traded %(filled)s, open %(open)s.")
    else:
        message = _("Order accepted: %(side)s %(quantity)s at %(price)s. Traded %(filled)s, open %(open)s.")
    figures = {
        "side": order.get_side_display().lower(),
        "quantity": format_number(order.quantity),
        "price": format_number(order.price, order.security.price_places),
        "filled": format_number(order.filled),
        "open": format_number(order.open_quantity),
    }
    return f"{message % figures} {_why_deleted(order)}".strip()


def cancellation_of(order: Order) -> str:
    if order.cancel_pending:
        return _("The book is frozen, so the cancellation is pending. The order takes part in the auction.")
    return _("The quote is cancelled.") if order.is_quote else _("The order is cancelled.")


def facts_of(order: Order) -> list[tuple[str, object]]:
    def who(code: str, is_algorithm: bool) -> str:
        return _("Algorithm %(id)s") % {"id": code} if is_algorithm else code

    facts = [
        (_("State"), state_of(order)),
        (_("Cause"), _why_deleted(order)),
        (_("Side"), order.get_side_display()),
        (_("Limit price"), order.price and format_number(order.price, order.security.price_places)),
        (_("Quantity"), order.quantity),
        (_("Traded"), order.filled),
        (_("Still open"), order.open_quantity),
        (_("Conditions"), conditions_of(order)),
        (_("Entered"), order.entered_at),
        (_("Modified"), order.modified_at),
        (_("Triggered"), order.triggered_at),
        (_("Trader"), order.trader.name),
        (_("On behalf of"), order.on_behalf_of),
        (_("Capacity"), order.get_capacity_display()),
        (_("Client's short code"), order.client),
        (_("Executed by"), who(order.executor, order.executor_is_algorithm)),
        (_("Decided by"), who(order.decider, order.decider_is_algorithm)),
        (_("Liquidity provision"), order.liquidity_provision or None),
        (_("Note"), order.text),
        (_("Your id"), order.client_order_id),
    ]
    return [(label, value) for label, value in facts if value not in (None, "")]


def _why_deleted(order: Order) -> str:
    return sentence(Reason(order.deletion_reason), translate=_) if order.deletion_reason else ""
