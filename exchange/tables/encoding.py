import codecs
import io
import re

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
_SAMPLE = 4096


def detect_encoding(data: bytes, file: str) -> str:
    for encoding in _candidates(data):
        if _is_text(data, encoding):
            return encoding
    raise TableError(
        file, _("This is not a table, or its text is damaged. Save it as XLSX or as CSV in UTF-8.")
    )


def _candidates(data: bytes) -> list[str]:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return [encoding]
    if data.startswith(b"%PDF"):
        return []
    sample = data[:_SAMPLE]
    if sample.count(0) > len(sample) // 4:
        return ["utf-16-le" if sample[1::2].count(0) > sample[::2].count(0) else "utf-16-be"]
    # A code page would accept a file that is only partly UTF-8, and garble that part.
    if data.isascii() or any(letter in data for letter in _HUNGARIAN_IN_UTF8):
        return ["utf-8"]
    return ["utf-8", "cp1250", "cp1252"]


def _is_text(data: bytes, encoding: str) -> bool:
    stream = io.TextIOWrapper(io.BytesIO(data), encoding)
    try:
        # A stray control character is text pasted from elsewhere; many of them mean a binary file.
        sample = stream.read(_SAMPLE)
        if "\0" in sample or len(_CONTROLS.findall(sample)) > 2 + len(sample) // 20:
            return False
        while chunk := stream.read(MEGABYTE):
            if "\0" in chunk:
                return False
    except UnicodeError:
        return False
    return True
