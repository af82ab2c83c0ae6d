"""Commands and events as JSON-able dictionaries, keyed by field name."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache, partial
from typing import Any, Final, TypeVar, get_args, get_origin

from trading.engine.commands import Command
from trading.engine.events import Event
from trading.engine.terms import Details, Terms

T = TypeVar("T")
Json = dict[str, Any]
Convert = Callable[[Any], Any]

_OWN_KIND: Final = "its_kind"  # for a field called `kind`, since that key names the class
_COMMANDS: Final = {kind.__name__: kind for kind in get_args(Command)}
_EVENTS: Final = {kind.__name__: kind for kind in get_args(Event)}
_KINDS: Final = _COMMANDS | _EVENTS


class FormatError(ValueError):
    """A stored record or snapshot that this version cannot read."""


def encode(record: Command | Event) -> Json:
    values = to_fields(record)
    if "kind" in values:
        values[_OWN_KIND] = values.pop("kind")
    return {"kind": type(record).__name__, **values}


def decode(data: Json) -> Command | Event:
    record: Command | Event = _decode(data, _KINDS, "record")
    return record


def decode_command(data: Json) -> Command:
    command: Command = _decode(data, _COMMANDS, "command")
    return command


def decode_event(data: Json) -> Event:
    event: Event = _decode(data, _EVENTS, "event")
    return event


def _decode(data: Json, kinds: dict[str, Any], what: str) -> Any:
    values = data.copy()
    name = values.pop("kind", None)
    if _OWN_KIND in values:
        values["kind"] = values.pop(_OWN_KIND)
    if name not in kinds:
        raise FormatError(f"Unknown kind of {what}: {name!r}. A newer version may have written it.")
    return _build(kinds[name], values)


def to_fields(record: object) -> Json:
    kind: type = type(record)
    values = {name: getattr(record, name) for name in _names(kind)}
    for name, default, write, _ in _conversions(kind):
        if values[name] is default:
            del values[name]  # which keeps a plain order's row short
        else:
            values[name] = write(values[name])
    return values


def from_fields(kind: type[T], data: Json) -> T:
    record: T = _build(kind, dict(data))
    return record


def _build(kind: type, values: Json) -> Any:
    """It converts the values in place."""
    try:
        for name, _, _, read in _conversions(kind):
            if name in values:
                values[name] = read(values[name])
        return kind(**values)
    except (KeyError, TypeError, ValueError) as error:
        raise FormatError(f"Cannot read this {kind.__name__}: {error}") from error


def _filled_in(blank: Json, record: object) -> Json:
    return {name: value for name, value in to_fields(record).items() if value != blank.get(name)}


@cache
def _names(kind: type) -> list[str]:
    return [field.name for field in fields(kind)]


@cache
def _conversions(kind: type) -> list[tuple[str, object, Convert, Convert]]:
    """The name, default, writer and reader of each field that JSON cannot hold as it is."""
    return [(field.name, field.default, *pair) for field in fields(kind) if (pair := _converters(field.type))]


def _converters(kind: object) -> tuple[Convert, Convert] | None:
    if isinstance(kind, type) and issubclass(kind, Enum):
        return str, {member.value: member for member in kind}.__getitem__
    if kind is Details or kind is Terms:  # most of their many fields are blank in any one order
        return partial(_filled_in, to_fields(kind())), partial(from_fields, kind)
    if isinstance(kind, type) and is_dataclass(kind):
        return to_fields, partial(from_fields, kind)
    if kind == tuple[str, ...]:
        return list, tuple
    if not get_args(kind) or (inner := _converters(get_args(kind)[0])) is None:
        return None
    write, read = inner
    if get_origin(kind) is tuple:
        return lambda items: list(map(write, items)), lambda items: tuple(map(read, items))
    return partial(_unless_none, write), partial(_unless_none, read)


def _unless_none(convert: Convert, value: object) -> object:
    return None if value is None else convert(value)
