"""Staff's commands, made up to suit the state of a book. A few come at the wrong moment, to be refused."""

from tests.trading.model.flow import MEMBERS, TRADER
from tests.trading.model.reference.rules import EURO, HOURS, MINUTE

# The second has the smallest tick, so that the edges of its corridors need rounding.
SECURITIES = {
    "ROUND": {"price": 100 * EURO, "tick": EURO, "lot": 50, "face_value": 100 * EURO},
    "FINE": {"price": 87, "tick": 1, "lot": 600_000, "face_value": 100 * EURO},
}
ON_SHARES = {"ROUND": {"minimum_peak": 100, "minimum_iceberg": 200}, "FINE": {"ticks": [(96, 2)]}}
HALTS = ("suspension", "technical")


class Supervisor:
    def __init__(self, random, book, do):
        self.random, self.book, self.market, self.do = random, book, book.market, do
        self.pick = random.choice

    def act(self):
        book, market = self.book, self.market
        per_cent = [
            (70 if book.phase == "extended-volatility" else 1, self.freeze_or_release),
            (40 if book.phase in ("closed", "halted") else 2, self.reset_prices),
            (70 if book.halts or market.halts else 0.5, self.resume),
            (15 if book.halts or market.halts else 4, self.halt),
            (12, self.schedule_auction),
            (50 if book.withdrawn else 1, self.withdraw),
            (2, self.amend),
            (4, self.change_hours),
            (4, self.set_limits),
            (30 if book.frozen or book.phase in ("halted", "balancing") else 3, self.delete_orders),
        ]
        for chance, step in per_cent:
            if self.random.random() * 100 < chance:
                step()

    def order(self, action, **facts):
        self.do(action, security=self.book.security, **facts)

    def freeze_or_release(self):
        freezes = self.random.random() < (0.1 if self.book.frozen else 0.6)
        self.order("Freeze" if freezes else "Release")

    def delete_orders(self):
        self.do(
            "DeleteOrders",
            security=self.pick(("", self.book.security)),
            member=self.pick(MEMBERS),
            reason=self.pick(("kill-switch", "by-operator", "right-suspended")),
            traders=self.pick(((), (TRADER,))),
        )

    def halt(self):
        self.do("Halt", security=self.pick(("", self.book.security)), kind=self.pick(HALTS))

    def resume(self):
        security, halts = (
            ("", self.market.halts) if self.market.halts else (self.book.security, self.book.halts)
        )
        self.do("Resume", security=security, kind=self.pick(sorted(halts) or HALTS))

    def schedule_auction(self):
        start = self.market.now + self.pick((-1, 0, 1, 2, 10, 60)) * MINUTE
        self.order("ScheduleAuction", start=start, end=start + self.random.randint(0, 6) * MINUTE)

    def withdraw(self):
        kinds = ("market", "iceberg", "stop", "quote", "at-close", "strike-match")
        self.order("Withdraw", kinds=[] if self.book.withdrawn else [self.pick(kinds)])

    def change_hours(self):
        """Drops a phase, or moves the rest of the day."""
        hours = [getattr(self.market.day, name) for name in HOURS]
        first = self.random.randrange(1, len(hours))
        if self.random.random() < 0.5:
            hours[first] = hours[first - 1]
        else:
            shift = self.pick((-470, -60, -4, -1, 3, 30)) * MINUTE
            hours[first:] = [hour + shift for hour in hours[first:]]
        self.do("ChangeHours", **dict(zip(HOURS, hours, strict=True)))

    def amend(self):
        kept = ("tick", "ticks", "lot", "face_value", "minimum_peak", "minimum_iceberg")
        terms = {name: getattr(self.book, name) for name in kept}
        lot = SECURITIES[self.book.security]["lot"]
        terms |= self.pick(({"lot": lot}, {"lot": 2 * lot}, {"face_value": 1000 * EURO}, {"ticks": ()}))
        self.order("Amend", keep_orders=self.random.random() < 0.7, **terms)

    def reset_prices(self):
        listed, tick = SECURITIES[self.book.security]["price"], self.book.tick
        off_tick = self.pick((0, 0, 0, tick // 2))
        choices = {
            "reference_price": listed + tick * self.random.randint(-25, 25) + off_tick,
            "base_price": listed + tick * self.pick((-33, -5, 0, 5, 95)),
            "dynamic_corridor": self.pick((0, 150, 300)),
            "static_corridor": self.pick((0, 425, 2000)),
            "price_limit": self.pick((0, 0, 0, 0, 800, 2000)),
        }
        if self.random.random() < 0.2:
            prices = {name: choices[name] for name in ("reference_price", "base_price")}
            self.order("ResetPrices", ground="split", **prices)
        else:
            self.order("ResetPrices", **dict(self.random.sample(sorted(choices.items()), 2)))

    def set_limits(self):
        member = self.pick(MEMBERS)
        if self.random.random() < 0.5:
            value, quantity = self.pick((None, 20_000 * EURO)), self.pick((None, 4 * self.book.lot))
            self.do(
                "LimitTrader", member=member, trader=TRADER, maximum_value=value, maximum_quantity=quantity
            )
        else:
            value, quantity = self.pick((None, 10**9 * EURO)), self.pick((None, 10**10))
            until = self.market.now + self.pick((1, 600)) * MINUTE
            self.order(
                "LiftLimit", member=member, until=until, maximum_value=value, maximum_quantity=quantity
            )
