import pytest
from weasyprint import HTML

from exchange.files.typesetting import FontOnly
from tests.support.documents import pdf_text


def test_document_cannot_load_a_file(tmp_path):
    sheet = tmp_path / "sheet.css"
    sheet.write_text("p::after { content: ' loaded' }")
    html = f'<link rel="stylesheet" href="{sheet.as_uri()}"><p>text</p>'
    assert pdf_text(HTML(string=html).write_pdf()) == "text loaded"
    assert pdf_text(HTML(string=html, url_fetcher=FontOnly()).write_pdf()) == "text"


@pytest.mark.parametrize("url", ["data:text/plain,text", "font:other"])
def test_any_url_but_the_typeface_is_refused(url):
    with pytest.raises(ValueError, match="may not load"):
        FontOnly().fetch(url)
