"""The menus. An entry shows to whoever its page's own access rule lets in."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.conf import settings
from django.http import HttpRequest
from django.urls import resolve, reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.web.access import may_open

PUBLIC = {
    "overview": _("Markets"),
    "public-trades": _("Delayed trades"),
    "disclosures": _("Disclosures"),
    "resolutions": _("Resolutions"),
    "rules": _("Rules"),
    "api-viewer": _("API"),
}
WORK = {
    "desk": _("My desk"),
    "watch": _("Trading"),
    "orders": _("Orders"),
    "fills": _("Trades"),
    "cases": _("Cases"),
    "firms": _("Firms and people"),
    "audit": _("Audit log"),
}
SANDBOX = {"sandbox-clock": _("Sandbox clock"), "sandbox-mail": _("Sandbox mail")}


@dataclass(frozen=True)
class Entry:
    label: StrOrPromise
    url: str
    current: bool


def menus(request: HttpRequest) -> dict[str, list[Entry]]:
    def entries(pages: Mapping[str, StrOrPromise]) -> list[Entry]:
        return [
            Entry(label, url, request.path.startswith(url) if url != "/" else request.path == url)
            for name, label in pages.items()
            if may_open(resolve(url := reverse(name)).func, request.user)
        ]

    if not hasattr(request, "user"):  # refused before the session was read
        return {}
    return {
        "public_menu": entries(PUBLIC),
        "work_menu": entries(WORK | SANDBOX if settings.SANDBOX else WORK),
    }
