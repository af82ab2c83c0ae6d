"""Django's ASGI handler, made cheap for a site whose views are all synchronous.

Django's own starts a thread and opens a database connection for each request, and crosses between that
thread and the event loop for every middleware hook. Together they cost several times a small view.
"""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from typing import Any

from asgiref.sync import ThreadSensitiveContext, sync_to_async
from django.core.handlers.asgi import ASGIHandler
from django.db import connections
from django.http import HttpRequest, HttpResponseBase

IDLE_THREADS = 16  # each holds a database connection


class WarmHandler(ASGIHandler):
    """A request still has a thread to itself, and never waits for one: an idle one, or else a new one."""

    def __init__(self) -> None:
        self.load_middleware(is_async=False)
        self._idle: list[ThreadPoolExecutor] = []
        self._refreshing = asyncio.Lock()

    async def handle(self, scope: Any, receive: Any, send: Any) -> None:
        thread = self._idle.pop() if self._idle else ThreadPoolExecutor(max_workers=1)
        reusable = False
        try:
            async with ThreadSensitiveContext(executor=thread):
                await super().handle(scope, receive, send)
            reusable = len(self._idle) < IDLE_THREADS
        finally:
            if reusable:
                self._idle.append(thread)
            else:
                thread.submit(connections.close_all)
                thread.shutdown(wait=False)

    async def get_response_async(self, request: HttpRequest) -> HttpResponseBase:
        """Live pages take turns: threads share one interpreter, and an order must not be one of twenty."""
        async with self._refreshing if request.path.startswith("/live/") else nullcontext():
            return await sync_to_async(self._respond)(request)

    def _respond(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        if response.streaming or response.status_code >= 500:
            # Either may leave a cursor half read, and on SQLite the next request would see old data.
            for connection in connections.all(initialized_only=True):
                connection.close_at = 0
        return response
