from dataclasses import dataclass
from datetime import date, timedelta

TERMS = (
    "price",
    "execution",
    "type",
    "validity",
    "expires",
    "restriction",
    "peak",
    "stop_price",
    "bound",
    "at_close",
    "persistent",
    "quote",
)


@dataclass(eq=False)
class Order:
    id: str
    member: str
    side: str
    open: int
    entered: date
    price: int | None = None
    type: str = "limit"
    execution: str = ""
    validity: str = "day"
    expires: date | None = None
    restriction: str = ""
    peak: int | None = None
    stop_price: int | None = None  # until it is triggered
    bound: int | None = None
    at_close: bool = False
    persistent: bool = True
    quote: str = ""
    trader: str = ""

    stamp: int = 0  # its time priority
    shown: int = 0  # what is left of an iceberg's peak
    asleep: bool = False
    doomed_by: str = "cancelled"  # the reason that a pending cancellation will give

    @property
    def sign(self):
        """Multiplied by this, a more generous price is a larger number on either side."""
        return 1 if self.side == "buy" else -1

    @property
    def immediate(self):
        return self.execution in ("ioc", "fok")

    @property
    def phases(self):
        return "closing" if self.bound is not None else self.restriction

    @property
    def visible(self):
        return self.open if self.peak is None else self.shown

    @property
    def kinds(self):
        features = {
            "iceberg": self.peak is not None,
            "stop": self.stop_price is not None,
            "strike-match": self.bound is not None,
            "at-close": self.at_close,
        }
        return {"quote" if self.quote else self.type} | {kind for kind, has in features.items() if has}

    @property
    def terms(self):
        return tuple(getattr(self, name) for name in TERMS)

    def allows(self, price):
        if self.bound is not None and self.sign * price < self.sign * self.bound:  # BT 14.1.5
            return False
        return self.price is None or self.sign * price <= self.sign * self.price

    def show_fresh_peak(self):
        if self.peak is not None:
            self.shown = min(self.peak, self.open)

    def last_day(self, rules):
        if self.validity == "gtc":
            return date.max if rules.bonds else self.entered + timedelta(days=359)  # XT 9.3.3
        return self.expires


def priority(order):
    """Buys before sells; then no limit, the better limit, and time (XB III 13.2)."""
    return order.side != "buy", order.price is not None, -order.sign * (order.price or 0), order.stamp


def stop_priority(order):
    """XT 13.4, 13.6.1"""
    *side_and_limit, stamp = priority(order)
    return *side_and_limit, order.sign * order.stop_price, stamp
