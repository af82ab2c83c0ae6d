"""Sends an order file through the running sandbox's queue, in file order and at the sandbox's own time."""

import re
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from django.db import transaction

from exchange import clock
from exchange.config.sandbox.cast import made_up_isin
from exchange.config.sandbox.simulation import simulated_traders
from exchange.errors import Refused, Unavailable
from exchange.markets.market import Market
from listings.securities.models import Kind, Security
from listings.securities.services import list_security
from listings.securities.ticks import stored_bands
from trading.engine import Command, ListSecurity, NewOrder, Quote, Refuse
from trading.engine.commands import MemberCommand
from trading.host import client
from trading.host.forms import REQUEST_ID
from trading.host.messages import Answer, Request
from trading.members.rights import check_may_trade
from trading.orders.models import order_key, quote_key
from trading.prices import from_units

BATCH = 1000
ATTEMPTS = 20


class Feed:
    """Every request has an id made from its row, so feeding a file again resumes it and doubles nothing."""

    def __init__(self, market: Market) -> None:
        self.market = market
        self._isins: dict[str, str] = {}
        self._quotes: set[str] = set()
        self._traders = [(each.pk, check_may_trade(each, market).pk) for each in simulated_traders()]

    @transaction.atomic
    def requests(self, commands: Iterable[Command]) -> list[Request]:
        """Lists the file's securities. A fault anywhere in the file leaves none listed."""
        requests = []
        for number, command in enumerate(commands):
            if isinstance(command, ListSecurity):
                self._list(command)
            elif isinstance(command, MemberCommand | Refuse):
                requests.append(self._request(number, command))
        return requests

    def send(self, requests: Iterable[Request]) -> Iterator[Answer]:
        waiting = iter(requests)
        while batch := list(islice(waiting, BATCH)):
            yield from self._send_until_answered(batch)

    def _send_until_answered(self, batch: list[Request]) -> list[Answer]:
        for _ in range(ATTEMPTS):
            with suppress(client.OutcomeUnknown):
                answers = client.ask(self.market, batch)
                if not any(answer.stale for answer in answers):
                    return answers
        raise Unavailable("The engine does not keep up. Feed the file again to resume.")

    def _request(self, number: int, command: MemberCommand | Refuse) -> Request:
        client_order_id = f"{command.security}.{command.id}"
        if not re.fullmatch(REQUEST_ID, client_order_id):
            raise Refused(
                f"The order id '{command.id}' must be short, and made of letters, digits and . _ : -"
            )
        name = "" if isinstance(command, Refuse) else command.member
        trader, member = self._traders[zlib.crc32(name.encode()) % len(self._traders)]
        if isinstance(command, Quote):
            self._quotes.add(client_order_id)
        key = (quote_key if client_order_id in self._quotes else order_key)(member, client_order_id)
        command = replace(command, security=self._isins.get(command.security, command.security), id=key)
        if not isinstance(command, Refuse):
            command = replace(command, member=str(member))
        return Request(
            key if isinstance(command, NewOrder | Quote) else f"feed/{number}/{key}", trader, command
        )

    def _list(self, command: ListSecurity) -> None:
        ticker = command.security.upper()
        if not re.fullmatch("[A-Z0-9]{1,9}", ticker):
            raise Refused(f"The security '{command.security}' needs a name of 1 to 9 letters and digits.")
        self._isins[command.security] = isin = made_up_isin(ticker)
        name = f"{ticker} (from an order file)"
        if not Security.objects.filter(isin=isin, market=self.market, name=name).exists():
            list_security(
                by=None,
                market=self.market,
                name=name,
                security_type=Kind.BOND if self.market is Market.XBOND else Kind.SHARE,
                isin=isin,
                ticker=ticker,
                currency=command.currency,
                face_value=from_units(command.face_value),
                tick=from_units(command.tick),
                tick_table=stored_bands(
                    (from_units(each.start), from_units(each.tick)) for each in command.ticks
                ),
                lot=command.lot,
                iceberg_peak=command.minimum_peak or None,
                iceberg_quantity=command.minimum_iceberg or None,
                registration_price=from_units(command.price),
                registration_day=clock.today(),
                first_trading_day=clock.today(),
                cleared=True,
            )
