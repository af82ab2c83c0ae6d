import re
from datetime import date
from urllib.parse import urlsplit

import pytest

from exchange.accounts import firms
from exchange.accounts.models import Firm
from exchange.accounts.roles import Role
from exchange.calendar.services import declare_day
from listings.obligations.models import CalendarFeed


@pytest.fixture
def subscribe(cast, browse):
    def subscribe(action="issue"):
        page = browse(cast.issuer).post(f"/obligations/{cast.issuer.firm.pk}/feed/", {"action": action})
        return urlsplit(page.context["address"]).path

    return subscribe


def test_feed_is_folded_escaped_and_keeps_its_uids(cast, bond, client, subscribe):
    bond(coupon_type="floating")
    Firm.objects.filter(is_issuer=True).update(name="ő" * 90 + "; A, B\\C")
    url = subscribe()
    content = client.get(url).content
    assert all(len(line) <= 75 and "\n" not in line.decode() for line in content.split(b"\r\n"))
    text = content.decode().replace("\r\n ", "")
    assert "ő" * 90 + "\\; A\\, B\\\\C\r\n" in text
    assert "DTSTART;VALUE=DATE:20260601\r\nDTEND;VALUE=DATE:20260602\r\n" in text
    assert "DTSTART:20260402T130000Z" in text
    declare_day(by=cast.supervisor, day=date(2026, 4, 2), is_trading_day=False, reason="Works")
    moved = client.get(url).text.replace("\r\n ", "")
    assert "DTSTART:20260401T130000Z" in moved
    uids = re.findall("UID:.*", text)
    assert uids == re.findall("UID:.*", moved)
    assert len(set(uids)) == text.count("BEGIN:VEVENT")


def test_feed_does_not_say_what_has_been_decided(bond, issuer, client, subscribe):
    event = {"category": "missed-payment", "security": bond().isin, "day": "2026-03-02"}
    issuer.post("/api/v1/obligations/events/", event)
    text = client.get(subscribe()).text.replace("\r\n ", "")
    assert "Publish an event" in text
    assert "Failure" not in text


def test_address_stops_when_replaced_revoked_or_the_role_goes(cast, client, subscribe):
    first, second = subscribe(), subscribe()
    assert CalendarFeed.objects.get().digest not in second
    assert [client.get(url).status_code for url in (first, second)] == [404, 200]
    subscribe("revoke")
    assert client.get(second).status_code == 404
    third = subscribe()
    firms.revoke_role(cast.issuer.grants.get(role=Role.ISSUER), by=cast.issuer)
    firms.grant_roles(user=cast.issuer, firm=cast.issuer.firm, roles=[Role.ISSUER], by=None)
    assert client.get(third).status_code == 404
