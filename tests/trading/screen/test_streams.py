from asgiref.sync import async_to_sync

from exchange.api import places
from exchange.web import live


@async_to_sync
async def read_to_the_end(response):
    return [chunk async for chunk in response.streaming_content]


def test_a_person_and_the_visitors_hold_only_so_many_streams(floor, cast, browse, client, monkeypatch):
    monkeypatch.setattr(places, "MOST_STREAMS", 1)
    monkeypatch.setattr(live, "MOST_VISITORS", 2)
    monkeypatch.setattr(live, "LIFETIME", 0)
    trader = browse(cast.trader)
    held = trader.get("/live/members/")
    assert [trader.get(f"/live/{each}/").status_code for each in ("members", "public")] == [429, 429]
    assert browse(cast.other_trader).get("/live/members/").status_code == 200
    assert [client.get("/live/public/").status_code for _ in range(3)] == [200, 200, 429]
    read_to_the_end(held)
    assert trader.get("/live/members/").status_code == 200
