import io
from typing import IO, cast

from django.core.files import File
from pypdf import PdfReader

from exchange.tables.responses import XLSX

PDF = "application/pdf"
READING_LIMIT = 16 * 2**20
TAIL = 2**18  # the standard puts the end marker last, but some programs pad a file


class _Rationed:
    """To mend a damaged file, the parser would read all of it into memory. A large one fails instead."""

    def __init__(self, file: "IO[bytes] | File[bytes]", size: int) -> None:
        self.file, self.size, self.left = file, size, READING_LIMIT
        self.seek, self.tell = file.seek, file.tell

    def read(self, count: int = -1) -> bytes:
        self.left -= self.size - self.tell() if count < 0 else count
        if self.left < 0:
            raise OSError("The PDF cannot be read in small pieces.")
        return self.file.read(count)


def content_type_of(upload: "File[bytes]") -> str:
    """The one of three harmless types that it starts like. What its sender declared is never trusted."""
    upload.seek(0)
    head = upload.read(1024)
    upload.seek(0)
    if b"%PDF-" in head:
        return PDF
    return XLSX if head.startswith(b"PK\3\4") else "text/csv"


def open_pdf(file: "IO[bytes] | File[bytes]") -> PdfReader:
    """For a look at the structure of a PDF of any size."""
    size = file.seek(0, io.SEEK_END)
    file.seek(max(0, size - TAIL))
    if b"%%E" not in file.read():  # the parser would search the whole file backwards, byte by byte
        raise OSError("The PDF is cut short.")
    file.seek(0)
    return PdfReader(cast("IO[bytes]", file if size <= READING_LIMIT else _Rationed(file, size)))
