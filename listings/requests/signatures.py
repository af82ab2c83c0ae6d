"""Whether a PDF's electronic signatures are intact and cover it. Trust in the certificates is not checked."""

from importlib import import_module
from typing import IO

from pypdf import PdfReader

from exchange.files.reading import open_pdf
from listings.requests.models import Signature


def signature_of(content: IO[bytes]) -> Signature:
    """Reads the whole of a signed file, so call it outside any transaction."""
    try:
        return _verdict(content) if _has_form(open_pdf(content)) else Signature.NONE
    except Exception:  # a damaged signature can make the parser fail in any way
        return Signature.UNREADABLE
    finally:
        content.seek(0)


def _has_form(reader: PdfReader) -> bool:
    return "/AcroForm" in reader.root_object


def _verdict(content: IO[bytes]) -> Signature:
    # Loaded by name, because pyHanko is slow to load and most processes never meet a signed file.
    verdict: Signature = import_module("listings.requests.signature_validation").verdict(content)
    return verdict
