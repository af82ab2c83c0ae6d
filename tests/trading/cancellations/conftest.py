import pytest


@pytest.fixture(autouse=True)
def _without_typesetting(monkeypatch):
    monkeypatch.setattr("exchange.resolutions.printing.render_pdf", lambda *_: b"%PDF-1.7")
