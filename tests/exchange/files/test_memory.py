import tracemalloc
from contextlib import nullcontext

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import TemporaryUploadedFile
from pypdf import PdfWriter

from exchange.files.fields import PdfField

SIZE = 60 * 2**20


@pytest.mark.parametrize(
    "ending", [None, b"", b"\nstartxref\n5\n%%EOF\n"], ids=["sound", "cut", "misdirected"]
)
def test_large_pdf_is_checked_without_being_held_in_memory(ending):
    writer = PdfWriter()
    writer.add_blank_page(100, 100)
    writer.add_attachment("scan", bytes(SIZE))
    with TemporaryUploadedFile("large.pdf", "application/pdf", SIZE, None) as upload:
        writer.write(upload.file)
        if ending is not None:
            upload.truncate(upload.seek(SIZE))
            upload.write(ending)
        upload.seek(0)
        tracemalloc.start()
        try:
            with nullcontext() if ending is None else pytest.raises(ValidationError, match="damaged"):
                PdfField().clean(upload)
            assert tracemalloc.get_traced_memory()[1] < SIZE / 2
        finally:
            tracemalloc.stop()
