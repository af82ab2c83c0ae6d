"""Whether a PDF's electronic signatures are intact and cover it. Trust in the certificates is not checked."""

from typing import IO

from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import validate_pdf_signature
from pyhanko.sign.validation.status import SignatureCoverageLevel
from pyhanko_certvalidator import ValidationContext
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
    reader = PdfFileReader(content, strict=False)
    if not (signatures := reader.embedded_regular_signatures):
        return Signature.NONE
    for signature in signatures:
        # Each certificate is its own root, and nothing is fetched: only the arithmetic is in question.
        context = ValidationContext(trust_roots=[signature.signer_cert], allow_fetching=False)
        status = validate_pdf_signature(signature, context, skip_diff=True)
        if not (status.intact and status.valid):
            return Signature.BROKEN
    coverage = [each.evaluate_signature_coverage() for each in reader.embedded_signatures]
    return Signature.INTACT if SignatureCoverageLevel.ENTIRE_FILE in coverage else Signature.EXTENDED
