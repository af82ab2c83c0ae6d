import json
import os
import sys
from typing import Any

import django
from django.conf import settings

from exchange.web.handler import WarmHandler

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "exchange.config.settings")
django.setup(set_prefix=False)
django_application = WarmHandler()
# After each of its queries an order waits this long for the interpreter, if another thread is computing.
sys.setswitchinterval(0.0005)


async def application(scope: Any, receive: Any, send: Any) -> None:
    """Django spools a whole request to disk before any of its limits applies, so the size is checked here."""
    headers = dict(scope["headers"])
    if b"transfer-encoding" in headers:
        status, code, detail = 411, "length-required", "A request with a body needs a Content-Length header."
    elif int(headers.get(b"content-length", 0)) > settings.REQUEST_LIMIT:
        status, code = 413, "too-large"
        detail = f"The request is too large. A file may be {settings.UPLOAD_LIMIT // 2**20} MB at most."
    else:
        await django_application(scope, receive, send)
        return
    await send(
        {"type": "http.response.start", "status": status, "headers": [(b"content-type", b"application/json")]}
    )
    await send({"type": "http.response.body", "body": json.dumps({"code": code, "detail": detail}).encode()})
