import pytest


@pytest.mark.clause("BT II 5.9")
def test_kill_switch_finds_a_client_however_many_zeros_lead_its_code(floor, cast, api):
    def kill(client):
        return api(cast.trader).post("/api/v1/orders/kill-switch/", {"client": client}, format="json").json()

    own = floor.order(cast.trader, "buy", 2, "100").json()
    for client in ("7", "007", "70", "0"):
        assert floor.order(cast.trader, "buy", 2, "100", capacity="agent", client=client).status_code == 201
    assert [kill(client)["deleted"] for client in ("07", "00", "70")] == [2, 1, 1]
    assert floor.now(own)["status"] == "open"
