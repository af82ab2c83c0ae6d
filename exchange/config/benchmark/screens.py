"""A trading screen as the server sees it: it holds the event stream, and fetches itself when nudged."""

import html
import re
from contextlib import closing, suppress
from http import HTTPStatus
from http.client import HTTPException
from http.cookies import SimpleCookie
from threading import Event, Thread
from urllib.parse import urlencode

from django.urls import reverse

from exchange.config.benchmark.venue import Venue
from exchange.config.launcher.checks import CannotStart


class Browser:
    def __init__(self, venue: Venue, login: dict[str, str]) -> None:
        self.venue = venue
        self._cookies = SimpleCookie()
        page = reverse("account_login")
        token = _found(r'name="csrfmiddlewaretoken" value="([^"]+)"', self.fetch(page)[1])
        form = {"login": login["username"], "password": login["password"], "csrfmiddlewaretoken": token}
        self.fetch(page, urlencode(form), {"Content-Type": "application/x-www-form-urlencoded"})

    @property
    def headers(self) -> dict[str, str]:
        return {"Cookie": "; ".join(f"{name}={each.value}" for name, each in list(self._cookies.items()))}

    def fetch(
        self, path: str, body: str | None = None, headers: dict[str, str] | None = None
    ) -> tuple[int, str]:
        with closing(self.venue.connect()) as connection:
            connection.request("POST" if body else "GET", path, body, self.headers | (headers or {}))
            response = connection.getresponse()
            for cookie in response.headers.get_all("Set-Cookie", []):
                self._cookies.load(cookie)
            return response.status, response.read().decode()


class Screen:
    """It does what static/js/live.js does."""

    def __init__(self, browser: Browser, path: str, closed: Event) -> None:
        self.refreshes = self.failures = 0
        self.is_live = Event()
        self._browser, self._path, self._closed, self._nudged = browser, path, closed, Event()
        self._stream = _found(r'data-stream="([^"]+)"', browser.fetch(path)[1])
        for loop in (self._listen, self._refresh):
            Thread(target=loop, daemon=True).start()

    def _listen(self) -> None:
        while not self._closed.wait(0.1):
            with suppress(OSError, HTTPException), closing(self._browser.venue.connect()) as connection:
                connection.request("GET", self._stream, headers=self._browser.headers)
                for line in connection.getresponse():
                    if line.startswith(b"data:"):
                        self._nudged.set()

    def _refresh(self) -> None:
        while self._nudged.wait() and not self._closed.is_set():
            self._nudged.clear()
            status = None
            with suppress(OSError, HTTPException):
                status, _page = self._browser.fetch(self._path, headers={"X-Live-Refresh": "1"})
            if status == HTTPStatus.OK:
                self.refreshes += 1
                self.is_live.set()
            else:
                self.failures += 1


def _found(pattern: str, page: str) -> str:
    if (match := re.search(pattern, page)) is None:
        raise CannotStart(f"The venue's page holds nothing like {pattern}.")
    return html.unescape(match[1])
