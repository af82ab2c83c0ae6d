import io
from functools import cache

from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile
from pypdf import PdfReader
from weasyprint import HTML

from exchange.files.storage import stored


@cache
def pdf_bytes(text="Information document"):
    return HTML(string=f"<p>{text}</p>").write_pdf()


def pdf_text(content):
    """All of a PDF's text, on one line."""
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())


def upload(content=None, name="document.pdf"):
    return SimpleUploadedFile(name, pdf_bytes() if content is None else content, "application/pdf")


def stored_pdf(text="Information document"):
    with stored(ContentFile(pdf_bytes(text), name="document.pdf")) as file:
        file.save()
    return file
