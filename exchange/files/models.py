import secrets
from typing import IO

from django.core.files.storage import default_storage
from django.db import models

from exchange.db.append_only import AppendOnly


def new_token() -> str:
    return secrets.token_hex(16)


class StoredFile(AppendOnly):
    """A private file that never changes. Its name is only data: it is kept under a random key."""

    key = models.CharField(max_length=100, unique=True)
    token = models.CharField(
        max_length=32, unique=True, default=new_token
    )  # for URLs: an id would count files
    name = models.CharField(max_length=255)
    content_type = models.CharField(max_length=100)
    size = models.BigIntegerField()
    sha256 = models.CharField(max_length=64, db_index=True)

    def __str__(self) -> str:
        return self.name

    def open(self) -> IO[bytes]:
        return default_storage.open(self.key)
