"""Conventions for text that the reader and the writers share."""

import re
import unicodedata

FORMULA = re.compile(r"['\s]*[=+\-@]")

_BREAKS = re.compile(r"\r\n?|[\v\f]")
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_WORD_GAPS = re.compile(r"[\s_\-\u2010-\u2015\u200b\ufeff]+")


def fold(name: str) -> str:
    """The form in which `Stop Price`, `stop-price` and `stop_price` are one name."""
    return _WORD_GAPS.sub(" ", unicodedata.normalize("NFC", name)).strip().casefold()


def without_controls(text: str) -> str:
    """Keep line breaks, Word's among them, and drop what XML cannot hold."""
    return text if text.isprintable() else _CONTROLS.sub("", _BREAKS.sub("\n", text))


def guard_formula(text: str) -> str:
    return f"'{text}" if FORMULA.match(text) else text


def unguard_formula(text: str) -> str:
    return text[1:].lstrip() if text.startswith("'") and FORMULA.match(text) else text
