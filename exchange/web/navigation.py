from collections.abc import Iterable
from dataclasses import dataclass

from django.http import HttpRequest
from django.urls import resolve, reverse
from django_stubs_ext import StrOrPromise

from exchange.parts import Links, parts
from exchange.web.access import may_open


@dataclass(frozen=True)
class Link:
    label: StrOrPromise
    url: str
    current: bool = False


def open_links(request: HttpRequest, groups: Iterable[Links]) -> list[Link]:
    """Those whose page's own access rule lets this person in."""
    labels = {reverse(name): label for links in groups for name, label in links.items()}
    above = [url for url in labels if request.path == url or (url != "/" and request.path.startswith(url))]
    here = max(above, key=len, default=None)
    return [
        Link(label, url, url == here)
        for url, label in labels.items()
        if may_open(resolve(url).func, request.user)
    ]


def menus(request: HttpRequest) -> dict[str, object]:
    """Lazy, because every template that is rendered with a request gets them."""
    if not hasattr(request, "user"):  # refused before the session was read
        return {}
    return {
        "public_menu": lambda: open_links(request, (part.public_menu for part in parts())),
        "work_menu": lambda: open_links(request, (part.work_menu for part in parts())),
    }
