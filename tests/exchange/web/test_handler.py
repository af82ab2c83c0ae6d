import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connections
from django.http import HttpResponse, StreamingHttpResponse
from django.urls import path
from httpx import ASGITransport, AsyncClient

from exchange.web import handler

CROWD = 3
everyone_is_in = threading.Barrier(CROWD, timeout=30)
served = []


def view(request, kind):
    connection = connections["default"]
    served.append((threading.current_thread(), connection.close_at))
    if kind == "crowd":
        everyone_is_in.wait()
    if kind == "download":
        return StreamingHttpResponse(["piece"])
    return HttpResponse(status=500 if kind == "fault" else 200)


urlpatterns = [path("<kind>/", view)]


@pytest.fixture
def serve(settings):
    """Sends each round's requests at once. The loop has its own thread, as a browser test may hold one."""
    settings.ROOT_URLCONF, settings.MIDDLEWARE = __name__, ["exchange.web.middleware.stream_in_pieces"]
    served.clear()

    async def send(rounds):
        transport = ASGITransport(handler.WarmHandler())
        async with AsyncClient(transport=transport, base_url="http://localhost") as client:
            for kinds in rounds:
                await asyncio.gather(*(client.get(f"/{kind}/") for kind in kinds))

    def serve(*rounds):
        with ThreadPoolExecutor(1) as thread:
            thread.submit(asyncio.run, send(rounds)).result()

    return serve


@pytest.mark.parametrize(("kind", "close_at"), [("page", None), ("download", 0), ("fault", 0)])
def test_thread_is_used_again_and_its_connection_only_after_a_whole_answer(serve, kind, close_at):
    serve([kind], ["page"])
    assert served[1] == (served[0][0], close_at)


def test_no_request_waits_for_a_thread_and_few_are_kept(serve, monkeypatch):
    monkeypatch.setattr(handler, "IDLE_THREADS", 1)
    serve(["crowd"] * CROWD, ["crowd"] * CROWD)
    first, second = ({thread for thread, _ in part} for part in (served[:CROWD], served[CROWD:]))
    assert (len(first), len(second), len(first & second)) == (CROWD, CROWD, 1)
