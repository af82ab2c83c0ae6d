from typing import Any

from django.conf import settings
from django.template.loader import render_to_string
from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

FONT_URL = "font:regular"


class FontOnly(URLFetcher):
    """A document can reach no URL and no file but its typeface."""

    def __init__(self) -> None:
        super().__init__(allowed_protocols=[])  # type: ignore[no-untyped-call]

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        if url != FONT_URL:
            raise ValueError(f"A PDF may not load {url}")
        return URLFetcherResponse(url, (settings.FONTS / "IBMPlexSans[wdth,wght].ttf").read_bytes())


def render_pdf(template: str, context: dict[str, Any]) -> bytes:
    fonts, fetcher = FontConfiguration(), FontOnly()
    sheets = [
        CSS(
            string=(settings.ASSETS / "static" / "css" / name).read_text(),
            font_config=fonts,
            url_fetcher=fetcher,
        )
        for name in ("print.css", "document.css")
    ]
    html = HTML(
        string=render_to_string(template, {**context, "sandbox": settings.SANDBOX}), url_fetcher=fetcher
    )
    pdf: bytes = html.write_pdf(stylesheets=sheets, font_config=fonts, pdf_variant="pdf/a-2u")
    return pdf
