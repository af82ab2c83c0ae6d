"""The gateways' end of the queue."""

import time
import uuid
from collections.abc import Sequence
from contextlib import suppress
from http import HTTPStatus
from typing import Any

from django.utils.translation import gettext as _
from redis import RedisError

from exchange.errors import Refused, Unavailable
from exchange.redis_client import redis
from trading.engine import Reason, Rejected, explain
from trading.host.messages import Answer, Envelope, Request, load_answers, pulse_key, queue_key

LONGEST_QUEUE = 10_000
FRESH_FOR = 3  # seconds that a request may wait in the queue
ANSWER_WITHIN = 6


class OutcomeUnknown(Refused):
    """Unlike other refusals, this one may have changed something."""

    status = HTTPStatus.GATEWAY_TIMEOUT
    code = "outcome-unknown"


class Rejection(Refused):
    """The engine's own no. The request's id keeps it as its answer."""

    FIELDS = {
        "price": (
            *(Reason.OFF_TICK, Reason.PRICE_NOT_POSITIVE, Reason.PRICE_MISSING, Reason.PRICE_NOT_ALLOWED),
            *(Reason.OUTSIDE_PRICE_LIMIT, Reason.PRICE_NOT_CONFIRMED),
        ),
        "quantity": (
            *(Reason.ODD_LOT, Reason.QUANTITY_NOT_POSITIVE, Reason.QUANTITY_TOO_LARGE),
            *(Reason.TRADER_QUANTITY_LIMIT, Reason.ICEBERG_TOO_SMALL),
        ),
        "peak": (Reason.INVALID_PEAK, Reason.PEAK_TOO_SMALL),
        "expires": (Reason.INVALID_EXPIRY, Reason.VALIDITY_TOO_LONG),
        "bound": (Reason.BOUND_BEYOND_LIMIT,),
        "client": (Reason.CLIENT_MISSING,),
        "dividend": (Reason.DIVIDEND_TOO_SMALL,),
    }

    def __init__(self, event: Rejected) -> None:
        field = next((name for name, reasons in self.FIELDS.items() if event.reason in reasons), None)
        super().__init__(explain(event, _), clause=event.clause, field=field)
        self.code = event.reason.value


def engine_is_up(market: str) -> bool:
    try:
        return bool(redis().exists(pulse_key(market)))
    except RedisError:
        return False


def send(market: str, request: Request) -> Answer:
    """One request. It raises unless the engine has carried it out."""
    [answer] = ask(market, [request])
    if answer.stale:
        raise Unavailable(
            _("The request waited too long for the engine, and was not carried out. Send it again.")
        )
    if answer.rejection:
        raise Rejection(answer.rejection)
    return answer


def ask(market: str, requests: Sequence[Request]) -> list[Answer]:
    """Queue the requests, and wait until the engine has committed what came of them."""
    if not engine_is_up(market):
        raise Unavailable(
            _("The matching engine is not running. This attempt was not sent. Try again shortly.")
        )
    envelope = Envelope(list(requests), f"engine:reply:{uuid.uuid4().hex}", time.time() + FRESH_FOR)
    with suppress(RedisError):
        if redis().xlen(queue_key(market)) >= LONGEST_QUEUE:
            raise Unavailable(
                _("The matching engine is overloaded. This attempt was not sent. Try again shortly.")
            )
        redis().xadd(queue_key(market), {"envelope": envelope.dump()})
        if reply := _wait_for(envelope):
            return load_answers(reply)
    raise OutcomeUnknown(
        _(
            "The matching engine did not answer in time, so the outcome is unknown. Send the same request "
            "again: it cannot take effect twice."
        )
    )


def _wait_for(envelope: Envelope) -> str | None:
    popped: Any = redis().blpop([envelope.reply_to], timeout=ANSWER_WITHIN)
    return popped[1] if popped else None
