import csv
import hashlib
import io
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest

from exchange.authority.models import AuthorityReport
from surveillance.alerts import tape
from tests.support.cases import succeeded
from tests.support.documents import pdf_text


@pytest.mark.clause("XT 5.2.2")
def test_alert_shows_figures_chart_orders_and_the_book_at_each_event(alert, cast, api, browse, monkeypatch):
    monkeypatch.setattr(tape, "CHUNK", 2)
    officer, url = api(cast.surveillance), f"/api/v1/alerts/{alert.pk}/"
    page = browse(cast.surveillance).get(alert.get_absolute_url()).text
    assert "withdrew 100 " in page
    assert "as a multiple of the other side: <strong>4</strong>" in page
    orders = officer.get(f"{url}orders/").json()["results"]
    assert [(each["side"], each["price"]) for each in orders] == [
        ("sell", "100.1"),
        ("buy", "99.8"),
        ("buy", "99.5"),
    ]
    drawn = [each.get("class") for each in ElementTree.fromstring(officer.get(f"{url}chart/").content)]
    assert [drawn.count(shape) for shape in ("order", "trade", "deleted")] == [3, 1, 2]

    frame = officer.get(f"{url}book/").json()

    def move(where):
        frame.update(officer.get(f"{url}book/", {"at": frame["event"]["place"], "move": where}).json())
        return frame["event"]["kind"], [each["price"] for each in frame["bids"]], len(frame["asks"])

    assert [move(where) for where in ["", "next", "next-involved", "next", "last", "next-involved"]] == [
        ("Accepted", ["99.5"], 0),
        ("Accepted", ["99.8", "99.5"], 0),
        ("Accepted", ["100.1", "99.8", "99.5"], 1),
        ("Traded", ["99.8", "99.5"], 0),
        ("Deleted", [], 0),
        ("Deleted", [], 0),
    ]
    assert [move(where) for where in ["previous", "previous-involved", "first", "previous"]] == [
        ("Deleted", ["99.8"], 0),
        ("Traded", ["99.8", "99.5"], 0),
        ("Accepted", ["99.5"], 0),
        ("Traded", [], 0),
    ]
    for odd, status in [({"at": "x"}, 400), ({"move": "up"}, 400), ({"at": "999999-0"}, 404)]:
        assert officer.get(f"{url}book/", odd).status_code == status
        assert "99.5" in browse(cast.surveillance).get(f"/alerts/{alert.pk}/book/", odd).text


def test_evidence_is_frozen_without_comments_and_sent_to_the_authority_once(alert, cast, api, browse):
    officer, url = api(cast.surveillance), f"/api/v1/alerts/{alert.pk}/"
    officer.post(f"{url}comment/", {"text": "Between ourselves."})
    [evidence] = succeeded(officer.post(f"{url}export/", {"assessment": "Layering <b>."}))["evidence"]
    assert not AuthorityReport.objects.filter(clause="XT 5.2.2").exists()

    sending = {"evidence": evidence["id"], "message": "Please see this."}
    assert succeeded(officer.post(f"{url}send/", sending))["evidence"][0]["sent_at"]
    assert officer.post(f"{url}send/", sending).status_code == 400
    assert AuthorityReport.objects.get(clause="XT 5.2.2").attachment.sha256 == evidence["sha256"]

    content = browse(cast.surveillance).get(f"/alerts/{alert.pk}/evidence/{evidence['id']}/").getvalue()
    assert officer.get(f"{url}evidence/{evidence['id']}/").getvalue() == content
    assert api(cast.trader).get(f"{url}evidence/{evidence['id']}/").status_code == 404
    archive = ZipFile(io.BytesIO(content))
    text = pdf_text(archive.read(f"alert-{alert.pk}.pdf"))
    assert "Layering <b>." in text
    assert "Between ourselves" not in text
    assert hashlib.sha256(archive.read("events.csv")).hexdigest() in text.replace(" ", "")
    assert len(archive.read("orders.csv").splitlines()) == 1 + 3
    events = csv.DictReader(io.StringIO(archive.read("events.csv").decode("utf-8-sig")))
    assert [row["Event"] for row in events] == [*["Accepted"] * 4, "Traded", "Deleted", "Deleted"]
