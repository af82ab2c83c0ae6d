import json
from decimal import Decimal

import pytest

from exchange.accounts import firms
from exchange.accounts.roles import Role
from exchange.api import streams
from tests.support.off_book import cancel, off_book_trade
from tests.support.streams import listen
from trading.books import book_of
from trading.host.messages import pulse_key
from trading.members.models import VendorContract
from trading.orders.models import Trade

BETA = "/api/v1/market-data/beta"


@pytest.fixture
def vendor(cast):
    firm = firms.create_firm(by=None, name="Vendor", is_data_vendor=True)
    VendorContract.objects.create(firm=firm, market="beta")
    return cast.person("vendor", firm, Role.DATA_VENDOR)


@pytest.mark.clause("XB III 20.3")
def test_members_vendors_and_the_supervisor_get_twenty_levels_and_the_trades_at_once(
    floor, cast, api, vendor
):
    floor.trade(5, "100", "SHARE")
    for step in range(21):
        floor.order(cast.trader, "buy", 1, str(98 + Decimal("0.05") * step), "SHARE")
    routes = [f"{BETA}/{route}/" for route in ("prices", f"depth/{floor.share.isin}", "tape", "events")]
    for user in (cast.other_trader, vendor, cast.supervisor):
        [prices], depth, tape, _ = answers = [api(user).get(route).json() for route in routes]
        best = {"price": "99", "quantity": 1, "orders": 1}
        assert (prices["phase"], prices["bid"], prices["ask"]) == ("continuous", best, None)
        assert (len(depth["bids"]), depth["bids"][-1]["price"]) == (20, "98.05")
        assert [(each["quantity"], each["price"]) for each in tape["results"]] == [(5, "100")]
        assert not any(word in json.dumps(answers) for word in ("trader", "member", "corridor"))
    for user in (cast.issuer, cast.new_trader("outsider")):
        assert {api(user).get(route).status_code for route in [*routes, f"{BETA}/stream/"]} == {403}
    assert api(vendor).get("/api/v1/market-data/xbond/tape/").status_code == 403


def test_tape_flags_auctions_deals_and_cancellations(floor, cast, api):
    floor.at("03 08:40")
    floor.trade(5, "100", "SHARE")
    floor.at("03 10:00")
    off_book_trade(floor.share, cast.trader, cast.other_trader)
    floor.trade(7, "100", "SHARE")
    cancel(Trade.objects.last())

    def tape(**query):
        page = api(cast.trader).get(f"{BETA}/tape/", query).json()
        flags = ("auction", "negotiated", "cancelled")
        return [flag for each in page["results"] for flag in flags if each[flag]], page["more"]

    assert tape(after=0, limit=2) == (["auction", "negotiated"], True)
    assert tape(after=Trade.objects.first().pk) == tape(limit=2) == (["negotiated", "cancelled"], False)
    assert tape(isin=floor.bond.isin) == ([], False)


def test_stream_resumes_in_order_sends_changed_books_and_ends_with_the_contract(
    floor, cast, api, vendor, queue, monkeypatch
):
    monkeypatch.setattr(streams, "POLL", 0.05)
    start = api(vendor).get(f"{BETA}/events/").json()["through"]
    floor.trade(5, "100", "SHARE")
    cancel(Trade.objects.get())
    reads = listen(
        api(vendor).get(f"{BETA}/stream/", headers={"Last-Event-ID": str(start)}),
        lambda: floor.order(cast.trader, "buy", 1, "99", "SHARE"),
        lambda: floor.order(cast.trader, "buy", 1, "99", "SHARE", stop_price="101"),
        lambda: floor.at("02 17:01"),
        lambda: queue.delete(pulse_key("beta")),
        VendorContract.objects.all().delete,
    )
    assert [[(number and number - start, name) for number, name, _ in each] for each in reads] == [
        [(1, "trade"), (2, "cancellation"), (None, "engine"), (None, "book")],
        [(None, "book")],
        [],
        [(3, "phase"), (None, "book")],
        [(None, "engine")],
        [(None, "end")],
    ]
    assert reads[1][0][2]["bids"] == [{"price": "99", "quantity": 1, "orders": 1}]
    assert reads[3][0][2]["phase"] == "closing-call"


def test_deep_book_s_auction_table_waits_while_the_engine_rests_and_then_comes_whole(floor, cast, queue):
    floor.at("03 08:40")
    queue.set("engine:xbond:tables-rest", "")
    floor.order(cast.other_trader, "sell", 100, "100")
    for step in range(22):
        floor.order(cast.trader, "buy", 1, f"100.{step:02}")
    book = book_of("xbond", floor.bond.isin)
    assert (book.indicative_quantity, book.auction.quantity) == (22, 19)
    queue.delete("engine:xbond:tables-rest")
    floor.turn()
    assert len(book_of("xbond", floor.bond.isin).auction.rows) == 22
    floor.at("03 10:00")
    assert book_of("xbond", floor.bond.isin).auction is None
