import codecs
import io
import re
from collections.abc import Iterator

from django.utils.translation import gettext as _

from exchange.tables.errors import TableError
from exchange.tables.limits import MEGABYTE

# UTF-32 comes first because its mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_HUNGARIAN_IN_UTF8 = [letter.encode() for letter in "áéíóöőúüűÁÉÍÓÖŐÚÜŰ"]
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x19]")
_DAMAGE = re.compile(r"[\x00\ufffd]")
_SAMPLE = 4096


def detect_encoding(data: bytes, file: str) -> str:
    candidates = _candidates(data)
    if data.startswith(b"%PDF") or _is_binary(data[:_SAMPLE].decode(candidates[0], "replace")):
        raise TableError(file, _("This is not a table. Save it as XLSX or CSV."))
    for encoding in candidates:
        if _decodes(data, encoding):
            return encoding
    cause = _("The text is damaged or mixes encodings. Retype it, and save the file as CSV in UTF-8.")
    raise TableError(file, cause, _first_damaged_line(data, candidates[0]))


def _candidates(data: bytes) -> list[str]:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return [encoding]
    sample = data[:_SAMPLE]
    if sample.count(0) > len(sample) // 4:
        return ["utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"]
    # A code page would accept a file that is only partly UTF-8, and garble that part.
    if data.isascii() or any(letter in data for letter in _HUNGARIAN_IN_UTF8):
        return ["utf-8"]
    return ["utf-8", "cp1250", "cp1252"]


def _is_binary(sample: str) -> bool:
    # A stray control character is text pasted from elsewhere, but many of them are not.
    return len(_CONTROLS.findall(sample)) > 2 + len(sample) // 20


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        return not any("\0" in chunk for chunk in _chunks(data, encoding, errors="strict"))
    except UnicodeError:
        return False


def _first_damaged_line(data: bytes, encoding: str) -> int:
    number = 1
    for chunk in _chunks(data, encoding, errors="replace"):
        if damage := _DAMAGE.search(chunk):
            return number + chunk.count("\n", 0, damage.start())
        number += chunk.count("\n")
    return number


def _chunks(data: bytes, encoding: str, *, errors: str) -> Iterator[str]:
    stream = io.TextIOWrapper(io.BytesIO(data), encoding, errors)
    while chunk := stream.read(MEGABYTE):
        yield chunk
