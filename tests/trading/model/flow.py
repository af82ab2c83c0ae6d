"""Members' requests, made up to suit the state of a book, so that rare paths are taken often."""

from datetime import timedelta

MEMBERS = ("A", "B", "C")
TRADER = "limited"
RESTRICTIONS = ("opening", "intraday", "closing", "auctions", "main", "main-auctions")


class Flow:
    def __init__(self, random, book, names, spread):
        self.random, self.book, self.names, self.spread = random, book, names, spread

    def chance(self, per_cent):
        return self.random.random() * 100 < per_cent

    def request(self):
        kinds = (self.new_order, self.quote, self.modify, self.cancel)
        return self.random.choices(kinds, (60, 5, 25, 10))[0]()

    def price(self):
        tick, centre = self.book.tick, self.book.reference
        if self.chance(1):
            return self.random.choice((0, centre + 1, self.book.base * 3 // 2 // tick * tick + tick))
        spread = 50 if self.chance(2) else self.spread
        price = max(tick, centre + tick * self.random.randint(-spread, spread))
        return price if self.chance(5) else price - price % self.book.tick_at(price)

    def quantity(self, most=6):
        if self.chance(1):
            return self.random.choice(
                (0, self.book.lot + 1, 10**9, 999 * self.book.lot, 6000 * self.book.lot)
            )
        return self.book.lot * self.random.randint(1, most)

    def peak(self):
        return self.quantity(3) + (self.book.minimum_peak // 2 if self.chance(90) else 0)

    def validity(self):
        if self.chance(50):
            return {"validity": self.random.choice(("gtc", "gtc", "day"))}
        days = self.random.choice((-1, 0, 0, 1, 1, 2, 3, 5, 359, 360))
        return {"validity": "gtd", "expires": self.book.market.day.date + timedelta(days=days)}

    def offered(self, choices):
        """Mostly one that the market has."""
        on_offer = [choice for choice in choices if choice in self.book.rules.offered]
        return self.random.choice(choices if self.chance(3) else on_offer)

    def new_order(self):
        order = {
            "id": self.name() if self.chance(1) else f"o{next(self.names)}",
            "member": self.random.choice(MEMBERS),
            "side": self.random.choice(("buy", "sell")),
            "quantity": self.quantity(),
            "price": self.price(),
            "confirmed": self.chance(90),
            "persistent": self.chance(90),
        }
        if self.chance(10):
            order["trader"] = TRADER
        if self.chance(40):
            order |= self.validity()
        if self.book.phase == "balancing" and self.chance(85):
            order |= {"restriction": "surplus", "execution": self.random.choice(("ioc", "fok"))}
        else:
            order |= self.kind(order["side"])
        late = self.book.market.now >= self.book.market.day.closing_call
        if self.book.rules.bonds and self.chance(70 if late else 20):
            order["at_close"] = True
        if self.chance(4):
            order |= self.one_change()
        return "NewOrder", {name: fact for name, fact in order.items() if fact is not None}

    def kind(self, side):
        immediate = {"execution": self.random.choice(("ioc", "ioc", "fok"))}
        unpriced = {"type": "market", "price": None}
        match self.offered(
            ("limit",) * 6 + ("market", "market-to-limit") + ("iceberg", "stop", "strike-match") * 2
        ):
            case "market":
                return unpriced | (immediate if self.chance(30 if self.book.rules.bonds else 95) else {})
            case "market-to-limit":
                return unpriced | immediate | {"type": "market-to-limit"}
            case "iceberg":
                sizes = {"quantity": self.quantity(22), "peak": self.peak()}
                return sizes | ({"restriction": "main"} if self.chance(20) else {})
            case "stop":
                return {"stop_price": self.price()} | (unpriced if self.chance(40) else {})
            case "strike-match":
                price, bound = sorted((self.price(), self.price()), reverse=side == "buy")
                return {"price": price, "bound": bound, "restriction": self.random.choice(("", "closing"))}
        plain = self.random.choices(({}, immediate, {"execution": "boc"}), (80, 12, 8))[0]
        return plain | ({"restriction": self.offered(RESTRICTIONS)} if self.chance(20) else {})

    def quote(self):
        bid, ask = sorted((self.price(), self.price()))
        return "Quote", {
            "id": f"q{next(self.names)}",
            "member": self.random.choice(MEMBERS),
            "bid_price": bid,
            "bid_quantity": self.quantity(),
            "ask_price": ask,
            "ask_quantity": self.quantity(),
            "confirmed": self.chance(90),
        }

    def name(self):
        """Of an order that is open, or was earlier today."""
        return self.random.choice(list(self.book.owners) or [f"o{next(self.names)}"])

    def target(self):
        if self.book.orders and self.chance(92):
            order = self.random.choice(self.book.orders)
            return order, {"id": order.id, "member": order.member}
        return None, {"id": self.name(), "member": self.random.choice(MEMBERS)}

    def cancel(self):
        return "CancelOrder", self.target()[1]

    def modify(self):
        order, request = self.target()
        for _ in range(self.random.choice((1, 1, 2))):
            request |= self.one_change()
        for name in ("peak", "stop_price", "bound"):
            if getattr(order, name, None) and self.chance(30):
                request[name] = self.peak() if name == "peak" else self.price()
        if self.chance(10):
            request["trader"] = TRADER
        return "ModifyOrder", request | {"confirmed": self.chance(90)}

    def one_change(self):
        pick = self.random.choice
        changes = [
            (6, lambda: {"price": self.price()}),
            (6, lambda: {"quantity": self.quantity()}),
            (3, self.validity),
            (2, lambda: {"restriction": pick(("", "surplus", *RESTRICTIONS))}),
            (2, lambda: {"execution": pick(("", "ioc", "fok", "boc"))}),
            (2, lambda: {"type": pick(("limit", "market", "market", "market-to-limit"))}),
            (1, lambda: {"type": "market", "execution": "ioc"}),
            (1, lambda: {pick(("at_close", "persistent")): self.chance(50)}),
            (
                1,
                lambda: pick(
                    ({"peak": self.book.lot}, {"stop_price": self.price()}, {"bound": self.price()})
                ),
            ),
        ]
        weights, makers = zip(*changes, strict=True)
        return self.random.choices(makers, weights)[0]()
