import pytest

from exchange.accounts import firms
from exchange.accounts.roles import Role
from trading.members.models import VendorContract
from trading.news.services import announce
from trading.orders.models import Order, Trade

ACTIONS = ('id="ticket"', "/cancel/", "/cancellation/", "/amend/", "/kill-switch/", "Modify")


@pytest.mark.clause("XB III par. 6")
def test_drop_copy_reads_the_firms_orders_and_trades_and_can_change_nothing(floor, cast, browse):
    copy = browse(cast.person("copy", cast.trader.firm, Role.DROP_COPY))
    floor.trade(3, "100", "SHARE")
    own = floor.order(cast.trader, "buy", 5, "99.25").json()["id"]
    foreign = floor.order(cast.other_trader, "buy", 5, "99").json()["id"]
    screen, order = f"/trading/{floor.bond.isin}/", f"/orders/{own}/"
    why = f"/explanations/{Trade.objects.get().pk}/"

    links = {screen: [order, why], "/desk/": [order, why], "/orders/": [order], "/fills/": [why], order: []}
    for path, wanted in links.items():
        traders = browse(cast.trader).get(path).text  # first, so that its regions are on the shelf
        page = copy.get(path)
        assert page.status_code == 200
        assert all(link in page.text and link in traders for link in wanted)
        assert [action for action in ACTIONS if action in page.text] == []
        assert f"/orders/{foreign}/" not in page.text
    assert cast.other_trader.firm.name not in copy.get(why).text
    assert [copy.get(path).status_code for path in (why, "/member-news/")] == [200, 200]
    assert copy.get(f"/orders/{foreign}/").status_code == 404

    before = list(Order.objects.values())
    fields = {"side": "buy", "quantity": 1, "price": "99", "client_order_id": "x", "request_id": "x"}
    copy.post(screen, fields)
    for path in (order, f"{order}cancel/", "/kill-switch/", f"{screen}quote/"):
        assert copy.post(path, fields).status_code == 403
    assert list(Order.objects.values()) == before


@pytest.mark.clause("XB III 20.3")
def test_vendor_watches_its_contracted_markets_without_the_members_news(floor, cast, browse):
    firm = firms.create_firm(by=None, name="Vendor", is_data_vendor=True)
    vendor = browse(cast.person("vendor", firm, Role.DATA_VENDOR))
    VendorContract.objects.create(firm=firm, market="xbond")
    floor.order(cast.trader, "buy", 5, "99.25")
    announce(by=cast.supervisor, title="Late close", text="Until six.")

    page = vendor.get(f"/trading/{floor.bond.isin}/").text
    assert 'id="buy-99.2500"' in page
    assert [each for each in (*ACTIONS, "Late close", "/member-news/", "/orders/") if each in page] == []
    changes = vendor.get("/live/screen/", {"isin": floor.bond.isin}).json()
    assert set(changes["regions"]) == {"alerts", "status", "book", "tape", "watched"}
    assert vendor.get(f"/trading/{floor.share.isin}/").status_code == 404
    assert vendor.get("/orders/").status_code == 403
