"""The ticket, the quote and the modification, each with only what the security's market offers."""

from collections.abc import Collection, Mapping
from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.markets.market import Market
from exchange.web.formats import format_number
from exchange.web.forms import AmountField, CountField, DayField, LineField
from listings.securities.models import Security, shown
from trading import labels
from trading.engine import Capacity, Kind, OrderType, Reason, Validity
from trading.host.client import Rejection
from trading.host.forms import RequestForm
from trading.members.models import makes_market, member_of, traders_of
from trading.orders.models import Order
from trading.rulebooks import STRATEGIES

SHORT_CODE = r"^[0-9]{1,20}\Z"
PERSON_OR_ALGORITHM = r"^[A-Za-z0-9]{1,50}\Z"  # XB III 7.2.1
PRICE_DIGITS = 9
PRICE_PLACES = 10  # more than any tick has, so that the engine can name the tick that a price misses
LONGEST_TEXT = 100

PriceField = partial(AmountField, whole_digits=PRICE_DIGITS, decimal_places=PRICE_PLACES)
Choice = partial(forms.ChoiceField, required=False)
Flag = partial(forms.BooleanField, required=False)


class _OrderForm(RequestForm):
    confirmed = Flag(label=_("I confirm this price, which is beyond the corridor"))

    use_required_attribute = False
    asks_to_confirm = False

    def rejected(self, rejection: Rejection) -> None:
        super().rejected(rejection)
        self.asks_to_confirm = rejection.code == Reason.PRICE_NOT_CONFIRMED

    def _explain_price(self, name: str, security: Security) -> None:
        unit = _("Clean, in % of face value") if security.is_debt else security.currency
        bands = shown("tick_table", security.tick_table)
        self.fields[name].help_text = _("%(unit)s; tick %(tick)s") % {
            "unit": unit,
            "tick": f"{format_number(security.tick)}; {bands}" if bands else format_number(security.tick),
        }

    def _offer(self, name: str, offered: Collection[str]) -> None:
        field = self.fields[name]
        assert isinstance(field, forms.ChoiceField)
        assert isinstance(field.choices, list)
        field.choices = [choice for choice in field.choices if not choice[0] or choice[0] in offered]

    def _keep(self, wanted: Mapping[str, object]) -> None:
        for name, is_wanted in wanted.items():
            if not is_wanted:
                del self.fields[name]


class _Identities(_OrderForm):
    """XB III 7.2 l) to t). Left empty, the executor and the decider are the trader."""

    executor = forms.RegexField(PERSON_OR_ALGORITHM, strip=True, label=_("Executed by"), required=False)
    executor_is_algorithm = Flag(label=_("An algorithm executes"))
    decider = forms.RegexField(PERSON_OR_ALGORITHM, strip=True, label=_("Decided by"), required=False)
    decider_is_algorithm = Flag(label=_("An algorithm decided"))
    liquidity_provision = Flag(label=_("Liquidity provision"))
    text = LineField(label=_("Note"), max_length=LONGEST_TEXT, required=False)

    ID = "client_order_id"
    PARTICULARS = (
        *("capacity", "client", "on_behalf_of", "executor", "executor_is_algorithm", "decider"),
        *("decider_is_algorithm", "liquidity_provision", "text"),
    )

    def __init__(self, *args: Any, security: Security, trader: User) -> None:
        super().__init__(*args)
        member = member_of(trader)
        self.makes_market = makes_market(member, security)
        colleagues = list(traders_of(member).exclude(pk=trader.pk).values_list("email", "name"))
        self.fields["on_behalf_of"] = Choice(label=_("On behalf of"), choices=[("", "–"), *colleagues])
        self._keep({"on_behalf_of": colleagues, "liquidity_provision": self.makes_market})

    def particulars(self) -> dict[str, object]:
        return self._section(self.PARTICULARS)

    def _section(self, names: Collection[str]) -> dict[str, object]:
        """A folded group of fields. It opens if it holds a fault, or anything but its defaults."""
        fields = [self[name] for name in names if name in self.fields]
        used = self.is_bound and any(
            each.errors or (each.data and each.data != each.initial) for each in fields
        )
        return {"fields": fields, "open": used}


class Ticket(_Identities):
    side = forms.ChoiceField(label=_("Side"), choices=labels.choices(labels.SIDES), widget=forms.RadioSelect)
    quantity = CountField(label=_("Quantity"))
    price = PriceField(label=_("Limit price"))

    type = Choice(label=_("Type"), choices=labels.choices(labels.TYPES), initial=OrderType.LIMIT)
    execution = Choice(label=_("Execution"), choices=labels.choices(labels.EXECUTIONS))
    validity = Choice(label=_("Validity"), choices=labels.choices(labels.VALIDITIES), initial=Validity.DAY)
    expires = DayField(label=_("Last day"), required=False, help_text=_("If it is good till a date."))
    restriction = Choice(label=_("Phases"), choices=labels.choices(labels.RESTRICTIONS))
    peak = CountField(label=_("Iceberg's peak"), required=False)
    stop_price = PriceField(label=_("Stop price"), required=False)
    bound = PriceField(label=_("Strike-match bound"), required=False)
    at_close = Flag(label=_("Take part in trade-at-close"))
    non_persistent = Flag(label=_("Non-persistent: a halt deletes it"))

    capacity = Choice(
        label=_("Capacity"), choices=labels.choices(labels.CAPACITIES), initial=Capacity.OWN_ACCOUNT
    )
    client = forms.RegexField(
        SHORT_CODE,
        strip=True,
        label=_("Client's short code"),
        required=False,
        help_text=_("A number. An agent must give it."),
    )

    CONDITIONS = (
        *("type", "execution", "validity", "expires", "restriction", "peak", "stop_price", "bound"),
        *("at_close", "non_persistent"),
    )

    def __init__(
        self, *args: Any, security: Security, trader: User, withdrawn: Collection[Kind] = ()
    ) -> None:
        super().__init__(*args, security=security, trader=trader)
        market = STRATEGIES[Market(security.market)]
        # A ticket that was filled in before a withdrawal must be rejected, and not lose a field.
        kinds = set(market.kinds) - set(() if self.is_bound else withdrawn)
        self.may_quote = self.makes_market and Kind.QUOTE in kinds
        self._explain_price("price", security)
        self.fields["price"].required = self["type"].data in (None, "", OrderType.LIMIT)
        self._offer("type", kinds)
        self._offer("restriction", market.restrictions)
        self._offer("capacity", set(Capacity) - (set() if self.makes_market else {Capacity.MARKET_MAKER}))
        self._keep(
            {
                "peak": Kind.ICEBERG in kinds,
                "stop_price": Kind.STOP in kinds,
                "bound": Kind.STRIKE_MATCH in kinds,
                "at_close": Kind.AT_CLOSE in kinds,
            }
        )

    def conditions(self) -> dict[str, object]:
        return self._section(self.CONDITIONS)

    def order(self) -> dict[str, Any]:
        """The arguments of `enter_order`."""
        values = {name: value for name, value in self.cleaned_data.items() if value != ""}
        values["persistent"] = not values.pop("non_persistent")
        return values


class QuoteForm(_Identities):
    bid_quantity = CountField(label=_("Bid size"))
    bid_price = PriceField(label=_("Bid"))
    ask_quantity = CountField(label=_("Ask size"))
    ask_price = PriceField(label=_("Ask"))

    def __init__(self, *args: Any, security: Security, trader: User) -> None:
        super().__init__(*args, security=security, trader=trader)
        self._explain_price("bid_price", security)


class Modification(_OrderForm):
    """It starts empty, because a quantity that was filled in would go stale with the next trade."""

    NO_RESTRICTION = "none"
    UNCHANGED = ("", _("Unchanged"))

    open_quantity = CountField(label=_("New open quantity"), required=False)
    price = PriceField(label=_("New limit price"), required=False)
    type = Choice(label=_("Type"), choices=[UNCHANGED, *labels.choices(labels.TYPES)])
    execution = Choice(label=_("Execution"), choices=[UNCHANGED, *labels.choices(labels.EXECUTIONS)[1:]])
    validity = Choice(label=_("Validity"), choices=[UNCHANGED, *labels.choices(labels.VALIDITIES)])
    expires = DayField(label=_("Last day"), required=False)
    restriction = Choice(
        label=_("Phases"),
        choices=[UNCHANGED, (NO_RESTRICTION, _("Every phase")), *labels.choices(labels.RESTRICTIONS)[1:]],
    )
    peak = CountField(label=_("Iceberg's peak"), required=False)
    stop_price = PriceField(label=_("Stop price"), required=False)
    bound = PriceField(label=_("Strike-match bound"), required=False)
    text = LineField(label=_("Note"), max_length=LONGEST_TEXT, required=False)

    def __init__(self, *args: Any, order: Order) -> None:
        super().__init__(*args)
        market = STRATEGIES[Market(order.market)]
        self._explain_price("price", order.security)
        self._offer("type", market.kinds)
        self._keep(
            {
                "restriction": market.restriction_modifiable,
                "peak": order.peak,
                "stop_price": order.stop_price and (self.is_bound or not order.triggered_at),
                "bound": order.bound,
            }
        )

    def values(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if field.name != "confirmed"]

    def changes(self) -> dict[str, Any]:
        """The arguments of `modify_order`."""
        changes = {name: value for name, value in self.cleaned_data.items() if value != ""}
        return changes | ({"restriction": ""} if changes.get("restriction") == self.NO_RESTRICTION else {})
