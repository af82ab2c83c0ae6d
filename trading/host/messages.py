"""What travels between a gateway and a market's engine, and under which Redis keys."""

import json
from dataclasses import dataclass

from trading.engine import Command, Event, Rejected, decode_command, decode_event, encode


def queue_key(market: str) -> str:
    return f"engine:{market}:queue"


def lease_key(market: str) -> str:
    """Held by the worker that hosts the market."""
    return f"engine:{market}:lease"


def pulse_key(market: str) -> str:
    """There for as long as the engine has recovered and keeps committing."""
    return f"engine:{market}:pulse"


@dataclass(frozen=True, slots=True)
class Request:
    id: str  # the same id always gets the same answer
    trader: int
    command: Command  # the engine's host sets its time
    reason: str = ""  # staff give one, and the host audits their command in its commit


@dataclass(frozen=True, slots=True)
class Envelope:
    """One entry of the queue: requests to handle in order, and answer together."""

    requests: list[Request]
    reply_to: str
    expires: float  # true time, in seconds since the epoch

    def dump(self) -> str:
        requests = [[each.id, each.trader, encode(each.command), each.reason] for each in self.requests]
        return json.dumps([requests, self.reply_to, self.expires])

    @classmethod
    def load(cls, text: str) -> "Envelope":
        requests, reply_to, expires = json.loads(text)
        opened = [
            Request(name, trader, decode_command(command), *why) for name, trader, command, *why in requests
        ]
        return cls(opened, reply_to, expires)


@dataclass(frozen=True, slots=True)
class Answer:
    rejection: Rejected | None = None
    repeated: bool = False  # the request was handled before, and this is the answer that it got then
    stale: bool = False  # it waited too long, and was not handled

    @classmethod
    def from_events(cls, events: list[Event], *, repeated: bool) -> "Answer":
        return cls(next((event for event in events if isinstance(event, Rejected)), None), repeated)


def dump_answers(answers: list[Answer]) -> str:
    return json.dumps(
        [[each.rejection and encode(each.rejection), each.repeated, each.stale] for each in answers]
    )


def load_answers(text: str) -> list[Answer]:
    return [
        Answer(stale=True)
        if stale
        else Answer.from_events([decode_event(rejection)] if rejection else [], repeated=repeated)
        for rejection, repeated, stale in json.loads(text)
    ]
