import hashlib
import unicodedata
import uuid
from collections.abc import Iterator
from contextlib import contextmanager

from django.core.files import File
from django.core.files.storage import default_storage
from django.http import FileResponse

from exchange.files.models import StoredFile


@contextmanager
def stored(content: "File[bytes]", *, content_type: str = "application/pdf") -> Iterator[StoredFile]:
    """Write a file, and yield its row for a transaction to save. If none does, the file is removed again.

    The slow part thus happens before the transaction starts.
    """
    digest = hashlib.sha256()
    for chunk in content.chunks():
        digest.update(chunk)
    key = uuid.uuid4().hex
    file = StoredFile(
        name=unicodedata.normalize("NFC", content.name or key),
        content_type=content_type,
        size=content.size,
        sha256=digest.hexdigest(),
        key=default_storage.save(f"{key[:2]}/{key}", content),
    )
    try:
        yield file
    finally:
        if not StoredFile.objects.filter(key=file.key).exists():
            default_storage.delete(file.key)


def download(file: StoredFile) -> FileResponse:
    """The caller has checked who is asking."""
    response = FileResponse(file.open(), filename=file.name, content_type=file.content_type)
    response["Cache-Control"] = "private, no-store"
    return response
