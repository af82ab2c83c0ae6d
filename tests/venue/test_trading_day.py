"""Whole days on all three markets, through the real workers, from the opening call to the settlement file."""

import csv
import io
from datetime import date, datetime, time, timedelta
from itertools import count, islice, takewhile

import holidays
import pytest

from exchange.calendar.periods import BUDAPEST
from exchange.config.sandbox.cast import made_up_isin
from tests.support.waiting import wait_until

TICKERS = {"xbond": "DAYBOND", "xtend": "DAYXT", "beta": "DAYBT"}
CLOSED = holidays.financial_holidays("XBUD")
DAY = timedelta(days=1)
# 3.6% of 100,000 by Act/360 is 10 euros a day on each piece, from each 15 June.
LISTING = """
from datetime import date
from decimal import Decimal
from exchange.calendar.models import DayOverride
from tests.support.securities import listed, listed_bond
for day in {shut}:
    DayOverride.objects.create(day=day, is_trading_day=False)
listed_bond("DAYBOND", coupon_rate=Decimal("3.6"), day_count="act_360", maturity=date({year}, 6, 15))
listed("DAYXT", "xtend")
listed("DAYBT", "beta")
"""


def trading_days(start, step=DAY):
    days = (start + step * number for number in count())
    return (day for day in days if day.weekday() < 5 and day not in CLOSED)


def awkward_days(today):
    """The next last day of a year, and the next Monday after the clocks change (Tuesday, if it is shut)."""
    years = (today.year, today.year + 1)
    year_ends = [next(trading_days(date(year, 12, 31), -DAY)) for year in years]
    month_ends = [date(year, month, 31) for year in years for month in (3, 10)]
    mondays = [next(trading_days(end - DAY * (end.isoweekday() % 7))) for end in month_ends]
    return sorted(min(day for day in days if day > today) for days in (year_ends, mondays))


def days_between(*days):
    """Shutting them spares the venue months of empty days. Those on which trades settle stay open."""
    needed = {each for day in days for each in islice(trading_days(day), 3)}
    passed = takewhile(lambda day: day < max(days), trading_days(min(days)))
    return [str(day) for day in passed if day not in needed]


def rows_of(response):
    return list(csv.DictReader(io.StringIO(response.raise_for_status().content.decode("utf-8-sig"))))


def pick(row, *names):
    return tuple(row[name] for name in names)


def trade_through(venue, day):
    def reach(hour, phase):
        venue.pause(datetime.combine(day, hour, BUDAPEST))
        for ticker in TICKERS.values():
            book = f"/books/{made_up_isin(ticker)}/"
            wait_until(lambda book=book: venue.api("trader").get(book).json().get("phase") == phase, 240)

    def send(side, quantity, price):
        for ticker in TICKERS.values():
            order = {"security": ticker, "side": side, "quantity": quantity, "price": price}
            order["client_order_id"] = f"{day}-{side}-{price.replace('.', '-')}"
            answer = venue.api("trader" if side == "buy" else "trader-2").post("/orders/", json=order)
            assert answer.status_code == 201, answer.text

    for hour, phase, quantity, price in [
        (time(8, 45), "opening-call", 10, "101"),
        (time(10), "continuous", 20, "102"),
        (time(17, 2), "closing-call", 10, "100.5"),
    ]:
        reach(hour, phase)
        send("sell", quantity, price)
        send("buy", quantity, price)
    send("buy", 5, "99")
    reach(time(18), "closed")


def check_the_end(venue, market, day):
    staff = venue.api("market-supervisor")

    def closed():
        found = staff.get("/day-ends/", params={"market": market, "day": str(day)}).json()["results"]
        return found and found[0]["state"] == "closed" and found[0]

    end = wait_until(closed, 240)
    url, is_bond = f"/day-ends/{end['id']}", market == "xbond"
    settles = next(islice(trading_days(day), 2, None))
    coupon = max(each for year in (day.year - 1, day.year) if (each := date(year, 6, 15)) <= settles)
    # 10 at 101, 20 at 102 and 10 at 100.5 make 4,055, which on a bond is in per cent of 100,000.
    clean, accrued = (4_055_000, 40 * 10 * (settles - coupon).days) if is_bond else (4_055, 0)

    [prices] = end["prices"]
    assert pick(prices, "open", "high", "low", "close") == ("101", "102", "100.5", "100.5")
    assert pick(prices, "average", "volume", "turnover") == ("101.375", 40, str(clean))
    header, *trades, total, last = rows_of(staff.get(f"{url}/files/1/"))
    assert (header["trade_day"], last["count"]) == (str(day), "3")
    assert {row["settlement_day"] for row in trades} == {str(settles)}
    assert [row["time"][11:16] for row in trades] == ["09:00", "10:00", "17:05"]
    assert {row["time"][-6:] for row in trades} == {"+02:00" if 3 <= day.month <= 4 else "+01:00"}
    amounts = pick(total, "clean_value", "accrued_interest", "total")
    assert amounts == (f"{clean}.00", f"{accrued}.00", f"{clean + accrued}.00")

    member = venue.api("trader")
    orders = rows_of(member.get(f"{url}/lists/orders/csv/"))
    assert [row["Status"] for row in orders] == ["Filled", "Filled", "Filled", "Expired"]
    assert [row["Side"] for row in rows_of(member.get(f"{url}/lists/trades/csv/"))] == ["Buy"] * 3
    assert staff.post(f"{url}/run/").json()["files"] == end["files"]
    return settles


@pytest.mark.clause("XB III 18.3")
def test_a_year_end_and_a_change_of_the_clocks_trade_and_settle_on_every_market(venue):
    today = venue.now().date()
    shut = days_between(today, *awkward_days(today))
    listing = venue.run("shell", "--command", LISTING.format(year=today.year + 5, shut=shut))
    assert listing.returncode == 0, listing.stderr
    years_crossed = []
    for day in awkward_days(today):
        trade_through(venue, day)
        [settles] = {check_the_end(venue, market, day) for market in TICKERS}
        years_crossed.append(settles.year - day.year)
    assert sorted(years_crossed) == [0, 1]

    alarms = venue.api("market-supervisor").get("/day-end-alarms/").json()["results"]
    assert [alarm for alarm in alarms if alarm["cause"] == "difference"] == []
