"""The commands that bring an engine into line with the security list, the rates and the members' rights."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from exchange.audit import log as audit
from exchange.markets.market import Market
from listings.securities.models import Security, tradable_on
from listings.securities.ticks import read_bands
from listings.standing.models import Suspension
from trading.days import to_micros
from trading.engine import (
    WHOLE_MARKET,
    Amend,
    Command,
    DeleteOrders,
    Delist,
    Engine,
    Halt,
    HaltKind,
    LimitTrader,
    ListSecurity,
    Reason,
    Resume,
    SetRates,
    TickBand,
)
from trading.host.rates import euro_rates
from trading.members.models import TraderLimit
from trading.members.rights import Barred, barred_from
from trading.prices import to_units


class Follower:
    """Its commands are lazy, because each depends on the engine having handled the one before."""

    def __init__(self, market: Market, engine: Engine) -> None:
        self.market, self.engine = market, engine
        self.ids = dict(Security.objects.filter(market=market).values_list("isin", "pk"))
        self.barred = Barred()
        self._followed: tuple[date, int] | None = None

    def commands(self, day: date, at: int) -> Iterator[Command]:
        # All that is followed is audited, so one cheap query tells whether there can be a difference.
        if (mark := (day, audit.length())) == self._followed:
            return
        self._followed = mark
        yield from self._bars(at)
        tradable = {security.isin: security for security in tradable_on(day).filter(market=self.market)}
        self.ids |= {isin: security.pk for isin, security in tradable.items()}
        for isin in sorted(self.engine.securities - tradable.keys()):
            yield Delist(at, isin)
        for security in tradable.values():
            yield from self._entry(security, at)
        if (rates := euro_rates({each.currency for each in tradable.values()}, day)) != self.engine.rates:
            yield SetRates(at, rates)
        yield from self._trader_limits(at)

    def missed_suspensions(self, until: int) -> Iterator[Halt]:
        """Each at its own time, so that an engine that was down holds no auction during a suspension."""
        if self.engine.next_due is None or self.engine.next_due > until:
            return
        lasting = Suspension.objects.filter(security__market=self.market, lifted_at=None).order_by(
            "started_at"
        )
        for isin, started_at in lasting.values_list("security__isin", "started_at"):
            is_news = isin in self.engine.securities and not self.engine.is_halted(isin, HaltKind.SUSPENSION)
            if is_news and (start := to_micros(started_at)) <= until:
                yield Halt(start, isin, HaltKind.SUSPENSION)

    def _bars(self, at: int) -> Iterator[DeleteOrders]:
        """A member that loses its right loses its open orders at once (XB III 1.2)."""
        before, self.barred = self.barred, barred_from(self.market)
        if newly := {str(member) for member in self.barred.members - before.members}:
            for member in sorted(newly & self.engine.members_with_orders()):
                yield DeleteOrders(at, WHOLE_MARKET, member, Reason.RIGHT_SUSPENDED)

    def _entry(self, security: Security, at: int) -> Iterator[Command]:
        isin = security.isin
        terms = (
            to_units(security.tick),
            security.lot,
            to_units(security.face_value or Decimal(1)),
            security.currency,
            tuple(TickBand(*map(to_units, band)) for band in read_bands(security.tick_table)),
            security.iceberg_peak or 0,
            security.iceberg_quantity or 0,
        )
        if isin not in self.engine.securities:
            yield ListSecurity(at, isin, to_units(security.registration_price), *terms)
        elif (known := self.engine.listing(isin)) and terms != (
            *(known.tick, known.lot, known.face_value, known.currency),
            *(known.ticks, known.minimum_peak, known.minimum_iceberg),
        ):
            yield Amend(at, isin, *terms, keep_orders=security.keeps_orders())
        if isin not in self.engine.securities:  # its listing was rejected, as the journal shows
            return
        # A technical halt is the supervisor's, and no business of the list.
        if security.suspended != self.engine.is_halted(isin, HaltKind.SUSPENSION):
            yield (Halt if security.suspended else Resume)(at, isin, HaltKind.SUSPENSION)

    def _trader_limits(self, at: int) -> Iterator[LimitTrader]:
        known = {
            (each.member, each.trader): (each.maximum_value, each.maximum_quantity)
            for each in self.engine.trader_limits
        }
        for limit in TraderLimit.objects.filter(firm__memberships__market=self.market).order_by("pk"):
            whose = (str(limit.firm_id), str(limit.trader_id))
            value = None if limit.maximum_value is None else to_units(limit.maximum_value)
            if known.get(whose, (None, None)) != (value, limit.maximum_quantity):
                yield LimitTrader(at, *whose, value, limit.maximum_quantity)
