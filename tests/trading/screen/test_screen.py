import html
import json
import re
from datetime import date
from decimal import Decimal
from unittest.mock import Mock

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange import clock
from exchange.accounts.roles import Role
from exchange.audit import log as audit
from exchange.audit.models import AuditEntry
from listings.securities.models import Security
from trading.host.messages import pulse_key
from trading.host.throttle import TooManyMessages
from trading.members.models import Seat, TraderBar
from trading.news.services import announce
from trading.orders import entry
from trading.orders.models import Fill, Order, Trade
from trading.screen import shelf

IN_PLACE = {"HX-Request": "true"}


class Window:
    """Asks for changes as the page's script does."""

    def __init__(self, client, isin):
        self.client, self.isin, self.stamps, self.html = client, isin, {}, {}

    def refresh(self):
        query = {"isin": self.isin, "held": " ".join(self.stamps.values())}
        with CaptureQueriesContext(connection) as queries:
            self.answer = self.client.get("/live/screen/", query).json()
        self.queries = len(queries)
        for name, region in self.answer["regions"].items():
            self.stamps[name], self.html[name] = region["stamp"], region["html"]
        return set(self.answer["regions"])

    def offer(self):
        self.refresh()
        return json.loads(html.unescape(re.search(r'data-offer="(.*?)"', self.html["status"])[1]))


@pytest.fixture
def window(floor, browse, monkeypatch):
    monkeypatch.setattr(shelf, "REST", 0)

    def window(user, security=floor.bond):
        opened = Window(browse(user), security.isin)
        opened.refresh()
        return opened

    return window


def test_refresh_carries_only_what_changed_and_costs_few_queries(floor, cast, api, window):
    api(cast.trader)  # its token is audited, which makes every screen read its rights again
    mine, theirs = window(cast.trader), window(cast.other_trader)
    assert (mine.refresh(), mine.queries) == (set(), 7)

    floor.order(cast.trader, "buy", 5, "99.5")
    assert mine.refresh() == {"book", "orders"}
    assert 'data-own-levels="buy-99.5000"' in mine.html["orders"]
    assert 'id="buy-99.5000"' in mine.html["book"]
    # The book is rendered already, and the other firm's lists are not read again.
    assert (theirs.refresh(), theirs.queries) == ({"book"}, 7)

    floor.order(cast.other_trader, "sell", 2, "99.5")
    announce(by=cast.supervisor, title="<b>Late close</b>", text="Until six.")
    assert mine.refresh() == {"status", "book", "tape", "orders", "fills", "news"}
    assert "&lt;b&gt;Late close" in mine.html["news"]


def test_busy_book_is_rendered_once_a_rest_and_the_screen_is_told_to_ask_again(
    floor, cast, window, monkeypatch
):
    watcher = window(cast.other_trader)
    monkeypatch.setattr(shelf, "REST", 600)
    floor.order(cast.trader, "buy", 5, "99.5")
    assert (watcher.refresh(), watcher.answer["outdated"]) == (set(), True)
    monkeypatch.setattr(shelf, "REST", 0)
    assert (watcher.refresh(), watcher.answer["outdated"]) == ({"book"}, False)


def test_screen_shows_no_order_of_another_group_and_no_market_without_a_right(floor, cast, window, browse):
    colleague = cast.person("colleague", cast.trader.firm, Role.TRADER)
    Seat.objects.create(firm=cast.trader.firm, trader=cast.trader, group="Bonds")
    floor.trade(3, "99.5")
    order = floor.order(cast.trader, "buy", 5, "99.25").json()
    assert "99.25" in window(cast.trader).html["orders"]
    apart = window(colleague)
    assert "99." not in apart.html["orders"] + apart.html["fills"]
    assert browse(colleague).get(f"/orders/{order['id']}/").status_code == 404

    Security.objects.filter(pk=floor.share.pk).update(market="xtend")
    assert browse(cast.other_trader).get("/live/screen/", {"isin": floor.share.isin}).status_code == 410
    assert browse(cast.other_trader).get(f"/trading/{floor.share.isin}/estimate/").status_code == 404


def test_stopped_engine_and_a_suspended_login_are_shown(cast, window, queue):
    screen = window(cast.trader)
    assert not screen.html["alerts"].strip()
    queue.delete(pulse_key("xbond"))
    TraderBar.objects.create(trader=cast.trader, kind=TraderBar.Kind.LOGIN)
    audit.record("trader.barred", cast.trader, by=cast.supervisor)
    assert (screen.refresh(), screen.answer["stopped"]) == ({"alerts"}, True)
    assert "The matching engine is not running." in screen.html["alerts"]
    assert "has suspended your login" in screen.html["alerts"]


def test_ticket_follows_the_phase(floor, cast, window):
    screen = window(cast.trader, floor.share)
    continuous = screen.offer()
    assert continuous["execution"] == ["", "boc", "fok", "ioc"]
    assert "surplus" not in continuous["restriction"]  # BT 14.2.6
    floor.at("02 17:01")
    assert "Closing call" in (screen.offer() and screen.html["status"])
    assert screen.offer()["execution"] == [""]  # BT 14.1.2.1, 14.1.3.1, 14.1.4.1
    floor.at("02 17:19")
    assert screen.offer()["validity"] == ["gtc", "gtd"]  # BT 20.3.61
    floor.at("02 19:00")
    assert not any(screen.offer().values())
    assert "(BT 20.3.4)" in screen.html["status"]


def test_watch_list_is_personal_and_kept_by_page_and_api(floor, cast, api, browse, window):
    program, page = api(cast.trader), browse(cast.trader)
    for _again in range(2):
        assert program.post("/api/v1/watch-list/", {"security": "share"}).status_code == 201
    assert program.post("/api/v1/watch-list/", {"security": "NONE"}).status_code == 422
    assert "No security on your markets" in page.post("/watch-list/", {"security": ""}, headers=IN_PLACE).text
    page.post("/watch-list/", {"security": floor.bond.isin})
    assert [each["ticker"] for each in program.get("/api/v1/watch-list/").json()] == ["BOND", "SHARE"]
    assert window(cast.other_trader).html["watched"] == ""

    screen = window(cast.trader)
    floor.order(cast.other_trader, "buy", 5, "99.95", "SHARE")
    assert screen.refresh() == {"watched"}
    assert "99.95" in screen.html["watched"]
    page.post(f"/watch-list/{floor.bond.isin}/remove/")
    assert program.delete(f"/api/v1/watch-list/{floor.share.isin}/").status_code == 204
    assert program.get("/api/v1/watch-list/").json() == []
    assert AuditEntry.objects.filter(action__startswith="watch-list").count() == 4


def test_estimate_gives_a_bonds_yield_interest_and_amount_or_says_why_not(floor, cast, api, browse):
    terms = {"issue_date": date(2025, 3, 4), "maturity": date(2027, 3, 4), "coupon_type": "fixed"}
    terms["day_count"] = "act_act_icma"
    Security.objects.filter(pk=floor.bond.pk).update(
        face_value=10_000, coupon_rate=5, coupons_per_year=1, **terms
    )

    def asked(**query):
        return api(cast.trader).get(f"/api/v1/books/{floor.bond.isin}/estimate/", query)

    # It settles on a coupon day, a year before 105 is paid.
    found = asked(price="96", quantity=3).json()
    assert (found["settlement_day"], Decimal(found["annual_yield"])) == ("2026-03-04", Decimal("9.375"))
    assert (found["accrued_interest"], found["settlement_amount"]) == ("0.00", "28800.00")
    floor.at("03 10:00")
    typed = browse(cast.trader).get(
        f"/trading/{floor.bond.isin}/estimate/", {"price": "96,0", "quantity": 73}
    )
    assert re.findall(r">([\d,]+\.\d\d)<", typed.text)[-2:] == ["100.00", "700,900.00"]

    assert "implies no yield" in asked(price="0.0001", quantity=1).json()["remark"]
    assert asked(price="0", quantity=1).status_code == 400
    assert browse(cast.trader).get(f"/trading/{floor.bond.isin}/estimate/", {"price": "x"}).status_code == 200
    Security.objects.filter(pk=floor.bond.pk).update(coupon_type="")
    assert asked(price="96", quantity=3).json()["settlement_amount"] is None


def test_ticket_over_the_message_limit_is_kept_and_says_when_to_try_again(floor, cast, browse, monkeypatch):
    monkeypatch.setattr(entry, "enter_order", Mock(side_effect=TooManyMessages(limit=50, wait_ms=20)))
    ticket = {"client_order_id": "web-1", "side": "buy", "quantity": "7", "price": "100"}
    page = browse(cast.trader).post(f"/trading/{floor.share.isin}/", ticket, headers=IN_PLACE).text
    assert "Nothing was sent. Try again in 20 ms." in page
    assert 'value="web-1"' in page
    assert 'value="7"' in page


@pytest.mark.clause("BT II 5.9")
def test_kill_switch_page_deletes_for_a_client_a_trader_or_the_firm(floor, cast, browse):
    colleague = cast.person("colleague", cast.trader.firm, Role.TRADER)
    floor.order(cast.trader, "buy", 1, "99", capacity="agent", client="7")
    floor.order(cast.trader, "buy", 2, "99", "SHARE")
    floor.order(colleague, "buy", 3, "99")
    floor.order(cast.other_trader, "buy", 4, "99")

    def left_after(request_id, **fields):
        browse(cast.trader).post("/kill-switch/", {"request_id": request_id, **fields})
        return sorted(Order.objects.filter(status="open").values_list("quantity", flat=True))

    assert left_after("a", scope="client") == [1, 2, 3, 4]
    assert left_after("b", scope="trader", trader=cast.other_trader.pk) == [1, 2, 3, 4]
    assert left_after("c", scope="client", client="7", trader=colleague.pk) == [2, 3, 4]
    assert left_after("d", scope="trader", trader=cast.trader.pk) == [3, 4]
    assert left_after("e", scope="firm", trader=cast.trader.pk) == [4]


def test_trade_links_to_what_can_still_be_done_and_is_flagged(floor, cast, browse):
    floor.trade(3, "100")
    floor.trade(3, "100", "SHARE")
    bond, share = Fill.objects.filter(trader=cast.trader).order_by("pk")

    def links():
        return set(re.findall(r"/fills/(\d+)/(\w+)/", browse(cast.trader).get("/fills/").text))

    amend = (str(share.pk), "amend")
    assert links() == {(str(bond.pk), "cancellation"), (str(share.pk), "cancellation"), amend}
    floor.at("02 12:00")
    assert links() == {amend}

    Trade.objects.filter(pk=bond.trade_id).update(cancelled_at=clock.now())
    Trade.objects.filter(pk=share.trade_id).update(kind="negotiated")
    Fill.objects.filter(pk=share.pk).update(order=None)
    for path in ("/fills/", "/trading/", "/desk/"):
        page = browse(cast.trader).get(path).text
        assert ">Cancelled</span>" in page
        assert ">Negotiated</span>" in page
