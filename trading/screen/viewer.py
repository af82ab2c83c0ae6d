"""What one person's screen may show. It takes many queries and seldom changes, so it is kept."""

from dataclasses import asdict, dataclass

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.errors import NotAllowed
from trading.members import rights
from trading.members.models import member_of, member_seen_by
from trading.screen import own, shelf
from trading.screen.watching import securities_open_to, watched_by

LIFETIME = 30  # seconds; a change of rights is audited and shows at once, and this is a second guard


@dataclass(frozen=True)
class Viewer:
    markets: list[str]
    securities: dict[str, tuple[int, str]]  # the primary key and market of each ISIN
    watched: list[str]
    bars: dict[str, str]  # by market: why this trader may not trade there
    member: int | None
    traders: list[int]  # whose orders and trades show
    managed: list[int]  # whose can be acted on
    trades: bool
    supervises: bool
    reads_news: bool  # a data vendor does not


def viewer_of(user: User, version: object) -> Viewer:
    piece = shelf.Piece(user.pk, version, lambda: asdict(_read(user)), lifetime=LIFETIME)
    return Viewer(**shelf.fetch({"viewer": piece})[0]["viewer"])


def _read(user: User) -> Viewer:
    member, trades = member_seen_by(user), member_of(user) is not None
    markets = [market.value for market in rights.markets_open_to(user)]
    bars = {}
    for market in markets if trades else []:
        try:
            rights.check_may_trade(user, market)
        except NotAllowed as refusal:
            bars[market] = str(refusal)
    securities = securities_open_to(user).values_list("isin", "pk", "market")
    return Viewer(
        markets=markets,
        securities={isin: (pk, market) for isin, pk, market in securities},
        watched=list(watched_by(user).values_list("isin", flat=True)),
        bars=bars,
        member=member.pk if member else None,
        traders=sorted(rights.traders_seen_by(user).values_list("pk", flat=True)),
        managed=own.managed_by(user),
        trades=trades,
        supervises=user.holds(Role.MARKET_SUPERVISOR),
        reads_news=user.is_staff or member is not None,
    )
