"""What a person may see of members. Pages and the API read through these alone."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Prefetch, QuerySet

from exchange import clock
from exchange.accounts.firms import holders
from exchange.accounts.models import ApiToken, Firm, User
from exchange.accounts.roles import Role
from exchange.accounts.tokens import trading_tokens
from exchange.markets.market import Market
from exchange.markets.parameters import rules_on
from trading.members.models import (
    AgreedPassword,
    Algorithm,
    DirectClient,
    Membership,
    RightChange,
    RightSuspension,
    Seat,
    TraderBar,
    TraderLimit,
    administered_by,
    traders_of,
)
from trading.members.rights import active_members

STAFF = (Role.MARKET_SUPERVISOR, Role.SURVEILLANCE_OFFICER, Role.SIGNATORY)


@dataclass(frozen=True)
class TraderRow:
    user: User
    seat: Seat
    limit: TraderLimit
    bars: list[TraderBar]

    @property
    def stopped(self) -> bool:
        return any(bar.kind == TraderBar.Kind.BY_FIRM for bar in self.bars)

    @property
    def login_suspended(self) -> bool:
        return any(bar.kind == TraderBar.Kind.LOGIN for bar in self.bars)


@dataclass(frozen=True)
class Overview:
    """None stands for what this reader may not see."""

    firm: Firm
    rights: QuerySet[Membership]
    traders: list[TraderRow]
    drop_copies: QuerySet[User]
    algorithms: QuerySet[Algorithm]
    direct_clients: QuerySet[DirectClient] | None
    tokens: QuerySet[ApiToken] | None
    password_set_at: datetime | None


@dataclass(frozen=True)
class Shortage:
    market: Market
    active: int
    least: int


def visible_firms(user: User) -> QuerySet[Firm]:
    return Firm.objects.filter(is_investment_firm=True) if user.holds(*STAFF) else administered_by(user)


def visible_rights(user: User) -> QuerySet[Membership]:
    running = RightSuspension.objects.filter(ended_at=None).select_related("resolution")
    return (
        Membership.objects.filter(firm__in=visible_firms(user))
        .select_related("firm", "resolution")
        .prefetch_related(
            Prefetch("suspensions", running, to_attr="running"),
            Prefetch("history", RightChange.objects.select_related("resolution")),
        )
        .order_by("market", "firm__name")
    )


def overview_of(firm: Firm, reader: User) -> Overview:
    is_own = reader.may_act(Role.FIRM_ADMINISTRATOR, for_firm=firm)
    sees_clients = is_own or reader.holds(Role.SURVEILLANCE_OFFICER)  # personal data (XB III 7.2.1)
    return Overview(
        firm=firm,
        rights=visible_rights(reader).filter(firm=firm),
        traders=_traders(firm),
        drop_copies=holders([Role.DROP_COPY], at=firm).order_by("name"),
        algorithms=Algorithm.objects.filter(firm=firm),
        direct_clients=DirectClient.objects.filter(firm=firm) if sees_clients else None,
        tokens=trading_tokens(firm) if is_own else None,
        password_set_at=AgreedPassword.objects.filter(firm=firm).values_list("set_at", flat=True).first(),
    )


def _traders(firm: Firm) -> list[TraderRow]:
    traders = traders_of(firm)
    seats = {seat.trader_id: seat for seat in Seat.objects.filter(firm=firm)}
    limits = {limit.trader_id: limit for limit in TraderLimit.objects.filter(firm=firm)}
    bars = TraderBar.objects.filter(trader__in=traders, ended_at=None)
    return [
        TraderRow(
            user=trader,
            seat=seats.get(trader.pk) or Seat(),
            limit=limits.get(trader.pk) or TraderLimit(),
            bars=[bar for bar in bars if bar.trader_id == trader.pk and bar.firm_id in (None, firm.pk)],
        )
        for trader in traders
    ]


def shortages() -> list[Shortage]:
    """The markets with fewer active members than the rules want (XB VI 2, BT 24.6)."""
    counts = [
        Shortage(market, active_members(market).count(), rules_on(market, clock.today()).least_members)
        for market in Market
    ]
    return [count for count in counts if count.active < count.least]
