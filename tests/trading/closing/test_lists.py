import io

from openpyxl import load_workbook

from exchange.accounts.roles import Role
from tests.trading.closing.conftest import rows_of


def test_orders_are_listed_as_they_stood_at_each_close_even_if_closed_days_later(floor, evening, cast):
    lasting = floor.order(
        cast.trader, "buy", 30, "99", "SHARE", validity="gtc", client_order_id="lasting"
    ).json()
    floor.order(cast.trader, "buy", 5, "98", "SHARE", client_order_id="day")
    floor.order(cast.other_trader, "sell", 10, "99", "SHARE")
    floor.at("03 10:00")
    assert floor.modify(cast.trader, lasting, price="99.5").status_code == 200
    floor.at("04 10:00")
    floor.order(cast.other_trader, "sell", 20, "99.5", "SHARE")
    evening.at("05 18:00")

    def orders(day):
        rows = rows_of(floor.api(cast.trader).get(f"{evening.url(day=day)}lists/orders/csv/"))
        return [(row["Own id"], row["Price"], row["Filled"], row["Status"]) for row in rows]

    assert orders(2) == [("lasting", "99.0000", "10", "Open"), ("day", "98.0000", "0", "Expired")]
    assert orders(3) == [("lasting", "99.5000", "10", "Open")]
    assert orders(4) == [("lasting", "99.5000", "30", "Filled")]
    assert orders(5) == []
    assert evening.alarms() == []


def test_a_member_gets_only_its_own_side_and_staff_the_whole_day(floor, evening, cast, browse):
    floor.trade(3, "99.5", "FIXED")
    evening.at("02 17:30")
    url, page = evening.url("xbond"), evening.end("xbond").get_absolute_url()
    assert floor.api(cast.trader).get(f"{url}lists/trades/csv/").status_code == 404
    assert "due to close" in browse(cast.supervisor).get(page).text
    evening.at("02 18:00")

    administrator = cast.person("back-office", cast.other_trader.firm, Role.FIRM_ADMINISTRATOR)
    for person, sides in [(cast.trader, ["Buy"]), (administrator, ["Sell"]), (cast.new_trader("third"), [])]:
        rows = rows_of(floor.api(person).get(f"{url}lists/trades/csv/"))
        assert [(row["Side"], row["Total"]) for row in rows] == [(side, "309267.12") for side in sides]
    member = browse(cast.trader)
    assert f"{page}trades/xlsx/" in member.get("/end-of-day/").text
    assert load_workbook(io.BytesIO(member.get(f"{page}trades/xlsx/").getvalue())).active.max_row == 2
    assert "99.5000" in member.get(page).text
    assert "settlement-xbond" not in member.get(page).text + floor.api(cast.trader).get(url).text
    assert floor.api(cast.trader).get(f"{url}files/1/").status_code == 403
    assert floor.api(cast.trader).post(f"{url}run/").status_code == 403
    assert floor.api(cast.issuer).get(url).status_code == 404
    assert browse(cast.issuer).get("/end-of-day/").status_code == 403

    supervisor = browse(cast.supervisor)
    assert "309,267.12 EUR" in supervisor.get("/end-of-day/?market=xbond&sort=trades").text
    assert len(rows_of(supervisor.get("/end-of-day/?export=csv"))) == 3
    assert "Nothing has changed" in supervisor.post(f"{page}run/", follow=True).text
    assert len(rows_of(supervisor.get(f"/end-of-day/files/{evening.end('xbond').file_id}/"))) == 4
