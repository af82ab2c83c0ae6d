"""A trading screen as the server sees it: it holds the event stream, and asks for changes when nudged."""

import html
import json
import random
import re
import time
from contextlib import closing, suppress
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
        token = _found(r'name="csrfmiddlewaretoken" value="([^"]+)"', self.fetch(page))
        form = {"login": login["username"], "password": login["password"], "csrfmiddlewaretoken": token}
        self.fetch(page, urlencode(form), {"Content-Type": "application/x-www-form-urlencoded"})

    @property
    def headers(self) -> dict[str, str]:
        return {"Cookie": "; ".join(f"{name}={each.value}" for name, each in list(self._cookies.items()))}

    def fetch(self, path: str, body: str | None = None, headers: dict[str, str] | None = None) -> str:
        with closing(self.venue.connect()) as connection:
            connection.request("POST" if body else "GET", path, body, self.headers | (headers or {}))
            response = connection.getresponse()
            for cookie in response.headers.get_all("Set-Cookie", []):
                self._cookies.load(cookie)
            return response.read().decode()


class Screen:
    """It asks as often, and for the same, as the script of the trading screen."""

    PAUSE, SPREAD, HEARTBEAT = 0.8, 0.4, 4  # seconds

    def __init__(self, browser: Browser, isin: str, closed: Event) -> None:
        self.refreshes = self.failures = 0
        self.is_live = Event()
        self._browser, self._isin, self._closed, self._nudged = browser, isin, closed, Event()
        page = browser.fetch(reverse("ticket", args=[isin]))
        self._events = _found(r'data-events="([^"]+)"', page)
        self._changes = _found(r'data-changes="([^"]+)"', page)
        self._stamps = dict(re.findall(r'data-region="([^"]+)" data-stamp="([^"]+)"', page))
        self._connection = browser.venue.connect()  # kept open, as a browser keeps it
        for loop in (self._listen, self._follow):
            Thread(target=loop, daemon=True).start()

    def _listen(self) -> None:
        while not self._closed.wait(0.1):
            with suppress(OSError, HTTPException), closing(self._browser.venue.connect()) as connection:
                connection.request("GET", self._events, headers=self._browser.headers)
                for line in connection.getresponse():
                    if line.startswith(b"data:"):
                        self.is_live.set()
                        self._nudged.set()

    def _follow(self) -> None:
        while not self._closed.is_set():
            asked_at = time.monotonic()
            self._nudged.clear()
            try:
                self._ask()
                self.refreshes += 1
            except (OSError, HTTPException, ValueError):
                self.failures += 1
                self._connection.close()
            if self._nudged.wait(self.HEARTBEAT):
                time.sleep(max(0, asked_at + self.PAUSE - time.monotonic()) + random.uniform(0, self.SPREAD))
        self._connection.close()

    def _ask(self) -> None:
        query = urlencode({"isin": self._isin, "held": " ".join(self._stamps.values())})
        self._connection.request("GET", f"{self._changes}?{query}", headers=self._browser.headers)
        answer = json.load(self._connection.getresponse())
        self._stamps |= {name: region["stamp"] for name, region in answer["regions"].items()}
        if answer["outdated"]:
            self._nudged.set()


def _found(pattern: str, page: str) -> str:
    if (match := re.search(pattern, page)) is None:
        raise CannotStart(f"The venue's page holds nothing like {pattern}.")
    return html.unescape(match[1])
