"""The supervisor's actions as a table. Their pages, links and API routes all come from it."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial

from django.db import transaction
from django.db.models import Model
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrPromise

from exchange.accounts.models import Firm, User
from exchange.markets.market import Market
from listings.securities.models import Security
from trading.orders.models import Order
from trading.supervision import forms, on_request, services
from trading.supervision.warrants import Warrant

Subject = Market | Security | Firm | Order | None


@dataclass(frozen=True)
class Action:
    label: StrPromise
    guidance: StrPromise
    service: Callable[..., int | None]
    form: type[forms.ActionForm] = forms.ActionForm
    atomic: bool = False  # it needs no engine, so it commits together with its request id

    def take(self, subject: Subject, form: forms.ActionForm, *, by: User) -> int | None:
        warrant = Warrant(by, form.cleaned_data["reason"], form.cleaned_data[form.ID])
        arguments = form.arguments()
        content = {name: _identity(value) for name, value in arguments.items() if name != "password"}
        act = partial(self.service, subject, warrant, **arguments)
        with transaction.atomic() if self.atomic else nullcontext():
            return warrant.once(act, self.service.__name__, _identity(subject), content)


def _identity(value: object) -> object:
    return value.pk if isinstance(value, Model) else value


_HALT = _(
    "Nothing can be entered, modified or cancelled. XBond deletes every order (XB III 11.2.4), and the other "
    "markets keep the persistent ones (XT 11.2.5). It takes effect at once, and the members are told. Your "
    "reason goes into a public resolution, which is signed afterwards (XB III 19.5)."
)

SEND_NEWS = Action(
    _("Send news to members"),
    _("It shows at once and cannot be taken back. The members do not see your reason."),
    services.send_news,
    forms.NewsForm,
    atomic=True,
)
CANCEL_ORDER = Action(
    _("Cancel the order"),
    _("Only at the request of its trader or a head trader (XB III 4.4). Say in the reason who asked."),
    on_request.cancel_order,
    forms.OnRequestForm,
)
CANCEL_ORDERS = Action(
    _("Cancel orders for the member"),
    _(
        "A trader may ask for their own orders, and a head trader for any (XB III 4.4). Say in the reason "
        "who asked. While a book cannot change, its orders are marked and go as soon as it can."
    ),
    on_request.cancel_orders,
    forms.MassCancellationForm,
)

OF_MARKET = {
    "halt": Action(_("Halt the market"), _HALT, services.halt_market),
    "resume": Action(
        _("Resume the market"),
        _("Trading resumes through an auction (XB III 19.8). A security's own halt or suspension stays."),
        services.resume_market,
    ),
    "hours": Action(
        _("Change today's hours"),
        _(
            "An empty field keeps its time, and a phase with no length is dropped. The day can be extended "
            "only after a technical halt (XB III 18.2, 19.5)."
        ),
        services.change_hours,
        forms.HoursForm,
    ),
}

OF_SECURITY = {
    "release": Action(
        _("Release the interruption"),
        _("The auction runs at once, with no corridor check, and any freeze ends (XB III 16.35)."),
        services.release,
    ),
    "freeze": Action(
        _("Freeze the book"),
        _("Until the release, nothing can be entered or modified (XB III 19.1)."),
        services.freeze,
    ),
    "halt": Action(_("Halt trading"), _HALT, services.halt),
    "resume": Action(
        _("Resume trading"),
        _("Trading resumes through an auction (XB III 19.8). A suspension or the market's halt stays."),
        services.resume,
    ),
    "auction": Action(
        _("Schedule an auction"),
        _(
            "It works as the opening auction does, and continuous trading follows (XB III 15.3.26). Your "
            "reason goes into a public resolution (XB III 15.3.8)."
        ),
        services.schedule_auction,
        forms.AuctionForm,
    ),
    "reset": Action(
        _("Reset prices and corridors"),
        _(
            "Only outside trading hours or during a halt (XB III 6.8). An empty field keeps its value. A "
            "percentage holds until it is reset, and 0 returns to the market's own. With a new "
            "percentage, your reason goes into a public resolution (XB III 5.1.3)."
        ),
        services.reset_prices,
        forms.ResetForm,
    ),
    "adjust": Action(
        _("Adjust for a corporate action"),
        _(
            "The reference and base prices are set so that a holding keeps its value (XT 6.4). Only outside "
            "trading hours or during a halt."
        ),
        services.adjust_prices,
        forms.AdjustmentForm,
    ),
    "lift-limit": Action(
        _("Lift a limit"),
        _(
            "At the member's request, and for a time, these replace the market's limits (XB III 5.1.3). Your "
            "reason goes into a public resolution, so leave the member's name out of it."
        ),
        services.lift_limit,
        forms.LiftForm,
    ),
    "withdraw-types": Action(
        _("Withdraw order types"),
        _("Orders of these types are deleted and no longer accepted (XB III 12). All others are offered."),
        services.withdraw_types,
        forms.WithdrawalForm,
    ),
    "add-market-maker": Action(
        _("Designate a market maker"),
        _("The member may then quote in this security (XB III 7.3)."),
        services.designate_market_maker,
        forms.MemberForm,
    ),
    "remove-market-maker": Action(
        _("Remove a market maker"),
        _("The member can enter no new quote. Its last one stands until it is cancelled or expires."),
        services.end_market_making,
        forms.MemberForm,
    ),
}
