import pytest

from exchange import clock
from listings.standing.expiry import delist_due
from listings.standing.services import delist, suspend
from trading.host import client
from trading.host.messages import pulse_key
from trading.orders.models import Order


@pytest.fixture
def send(floor, cast, browse):
    def send(**typed):
        ticket = {"client_order_id": "web-1", "side": "buy", "quantity": "1 200", "price": "100,05"}
        return browse(cast.trader).post(f"/trading/{floor.share.isin}/", ticket | typed, follow=True)

    return send


def test_ticket_reads_a_decimal_comma_and_grouped_thousands(send):
    assert "Order accepted: buy 1,200 at 100.05" in send().text


def test_ticket_sent_twice_enters_one_order_and_says_so(send):
    send()
    assert "No second order was entered." in send().text
    assert Order.objects.count() == 1


def test_off_tick_ticket_keeps_what_was_typed_and_can_be_corrected(send):
    page = send(price="100,03")
    assert page.context["ticket"].errors == {
        "price": ["The price must be a multiple of the tick, 0.05. (BT 12.2)"]
    }
    assert 'value="100,03"' in page.text
    assert 'value="1 200"' in page.text
    assert not Order.objects.exists()
    assert "Order accepted" in send(client_order_id=page.context["ticket"]["client_order_id"].value()).text


def test_ticket_for_a_stopped_engine_is_refused_at_once_and_kept(send, queue):
    queue.delete(pulse_key("beta"))
    page = send()
    assert "The matching engine is not running. This attempt was not sent." in page.text
    assert 'value="100,05"' in page.text
    assert queue.keys("*queue") == []


def test_unanswered_ticket_keeps_its_id_so_that_sending_it_again_is_safe(send, floor, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(client, "_wait_for", lambda envelope: floor.turn())
        page = send()
    assert "the outcome is unknown" in page.text
    assert "No second order" in send(client_order_id=page.context["ticket"]["client_order_id"].value()).text
    assert Order.objects.count() == 1


def test_open_order_is_cancelled_from_the_page(send, cast, browse):
    send()
    page = browse(cast.trader).post(f"/orders/{Order.objects.get().pk}/cancel/", follow=True)
    assert "The order is cancelled." in page.text
    assert Order.objects.get().status == "cancelled"


def test_supervisor_watches_the_book_but_has_no_ticket(floor, cast, browse):
    floor.order(cast.trader, "buy", 5, "99.4321")
    page = browse(cast.supervisor).get(f"/trading/{floor.bond.isin}/")
    assert "99.4321" in page.text
    assert "Send the order" not in page.text


@pytest.mark.parametrize("path", ["/desk/", "/trading/", "/orders/", "/fills/"])
def test_traders_pages_show_the_trade_price(floor, cast, browse, path):
    floor.trade(3, "99.8765")
    assert "99.8765" in browse(cast.trader).get(path).text


def test_own_trades_export_with_their_zone(floor, cast, browse):
    floor.trade(3, "99.8765")
    lines = b"".join(browse(cast.trader).get("/fills/?export=csv")).decode("utf-8-sig").splitlines()
    assert lines[1].startswith("2026-03-02 10:00:00+01:00,BOND,Buy,3,99.8765,")


def test_suspension_shows_on_the_watch_list_and_the_ticket(floor, cast, browse):
    suspend(floor.bond, by=None, ground="supervisor-order", reasons="Order 7/2026.")
    assert '<span class="badge bad">Suspended</span>' in browse(cast.trader).get("/trading/").text
    assert "this security is suspended" in browse(cast.trader).get(f"/trading/{floor.bond.isin}/").text


@pytest.mark.parametrize("path", ["/orders/", "/fills/"])
def test_old_orders_and_trades_lead_to_the_page_of_a_delisted_security(floor, cast, browse, travel, path):
    floor.trade(3, "99.8765")
    delist(floor.bond, by=None, ground="supervisor-order", last_trading_day=clock.today(), reasons="R")
    travel("2026-03-03 10:00")
    delist_due()
    trader, ticket = browse(cast.trader), f"/trading/{floor.bond.isin}/"
    assert ticket in trader.get(path).text
    assert "is delisted" in trader.get(ticket, follow=True).text


def test_ticket_offers_only_what_the_market_allows(floor, cast, browse):
    def offered(security):
        page = browse(cast.trader).get(f"/trading/{security.isin}/").text
        words = ['name="peak"', 'name="stop_price"', 'name="bound"', 'name="at_close"', '"market-to-limit"']
        return [word in page for word in (*words, '"surplus"', '"market-maker"', 'name="confirmed"')]

    assert offered(floor.bond) == [False, False, False, True, False, False, False, False]
    assert offered(floor.share) == [True, True, True, False, True, True, False, False]


def test_ticket_asks_to_confirm_a_price_beyond_the_corridor(send):
    page = send(price="106")
    assert 'name="confirmed"' in page.text
    again = page.context["ticket"]["client_order_id"].value()
    assert "Order accepted" in send(price="106", confirmed="on", client_order_id=again).text


def test_ticket_sends_a_market_order_and_says_why_its_rest_is_gone(send):
    page = send(price="", type="market", execution="ioc", capacity="agent", client="7")
    assert "buy 1,200 at market. Traded 0, open 0. This part of the immediate-or-cancel" in page.text


def test_folded_field_with_a_fault_is_shown(send):
    assert send(capacity="agent").text.count('<details class="folded" open>') == 1


def test_order_is_modified_from_its_page(send, cast, browse):
    send(restriction="closing", validity="gtc")
    url, changes = f"/orders/{Order.objects.get().pk}/", {"request_id": "m", "restriction": "none"}
    assert "Waiting for its phase" in browse(cast.trader).get(url).text
    assert browse(cast.other_trader).post(url, changes).status_code == 404
    browse(cast.trader).post(url, changes | {"price": "99,95"})
    order = Order.objects.get()
    assert (str(order.price), order.quantity, order.validity, order.waiting) == ("99.9500", 1200, "gtc", "")


def test_market_maker_quotes_from_the_page(floor, cast, browse):
    floor.supervise(floor.share, "add-market-maker", member=cast.trader.firm.pk)
    url = f"/trading/{floor.share.isin}/quote/"
    quote = {"client_order_id": "q", "bid_price": 99, "bid_quantity": 5, "ask_price": 101, "ask_quantity": 5}
    assert "Send the quote" in browse(cast.trader).get(url).text
    assert url in browse(cast.trader).post(url, quote, follow=True).text
    assert Order.objects.filter(is_quote=True, capacity="market-maker").count() == 2
