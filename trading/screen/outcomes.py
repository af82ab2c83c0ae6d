"""The screen sends its forms in place, so that nothing else on it moves."""

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect, render


def in_place(request: HttpRequest) -> bool:
    return "HX-Request" in request.headers


def outcome_or_redirect(request: HttpRequest, to: str, *arguments: str) -> HttpResponseBase:
    return render(request, "trading/screen/sent.html") if in_place(request) else redirect(to, *arguments)
