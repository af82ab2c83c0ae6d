"""Numbers as people write them."""

import re
from decimal import Decimal

from django.utils.translation import gettext as _

from exchange.tables import limits
from exchange.tables.errors import BadValue

AMBIGUOUS_NUMBER = re.compile(r"[-+\u2212]?[1-9][0-9]{0,2}(?P<mark>[.,])[0-9]{3}")

_PLAIN = re.compile(r"-?[0-9]{1,18}([.,][0-9]{1,18})?")
_NUMBER = re.compile(
    r"""
    (?P<sign>[-+\u2212]?) (?=[.,]?[0-9])
    (?P<whole> [0-9]* | [1-9][0-9]{0,2} (?P<group>[.,'\u2019\s]) [0-9]{3} (?:(?P=group)[0-9]{3})* )
    (?: (?!(?P=group)) (?P<mark>[.,]) (?P<fraction>[0-9]+) )?
    (?: [eE] (?P<exponent>[-+]?[0-9]{1,9}) )?
    """,
    re.VERBOSE,
)
_SHORTENED_FROM = 11  # the exponent from which spreadsheets show, and save, 1.23457E+11


def parse_number(text: str) -> Decimal:
    """Read a number. A lone point or comma is taken for the decimal mark."""
    if _PLAIN.fullmatch(text):
        return Decimal(text.replace(",", "."))
    match = _NUMBER.fullmatch(text)
    if not match:
        raise BadValue(_("“%(value)s” is not a number."), text)
    sign = match["sign"].replace("\N{MINUS SIGN}", "-")
    whole = match["whole"].replace(match["group"] or " ", "")
    fraction = match["fraction"] or ""
    exponent = int(match["exponent"] or 0)
    if max(len(whole) + exponent, len(fraction) - exponent) > limits.DIGITS:
        message = _("“%(value)s” has more than %(limit)s digits before or after the decimal mark.")
        raise BadValue(message, text, limit=limits.DIGITS)
    if exponent >= _SHORTENED_FROM and exponent > len(fraction):
        raise BadValue(_("“%(value)s” may have lost digits in a spreadsheet. Write it out in full."), text)
    return Decimal(f"{sign}{whole}.{fraction}E{exponent}")


def clues_in_number(text: str) -> set[str] | None:
    """What a text proves of its file's marks, such as "decimal ,". None if it is no number."""
    if AMBIGUOUS_NUMBER.fullmatch(text):
        return set()
    match = _NUMBER.fullmatch(text)
    if not match:
        return None
    clues = {f"decimal {match['mark']}"} if match["mark"] else set()
    if match["group"] in (".", ","):
        clues |= {f"group {match['group']}", f"decimal {other_mark(match['group'])}"}
    return clues


def other_mark(mark: str) -> str:
    return "." if mark == "," else ","
