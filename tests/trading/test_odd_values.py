import json

from tests.exchange.api.test_routes import ODD_VALUES


def test_odd_value_is_never_a_server_error(floor, cast, api):
    share = f"/api/v1/supervision/securities/{floor.share.isin}"
    order = {"client_order_id": "ID", "security": "SHARE", "side": "buy", "quantity": 1, "price": "99"}
    terms = ["expires", "peak", "stop_price", "persistent", "text"]
    requests = [
        (cast.trader, "/api/v1/orders/", order, terms),
        (cast.supervisor, f"{share}/lift-limit/", {"reason": "R", "maximum_value": 1}, ["member", "until"]),
        (cast.supervisor, f"{share}/withdraw-types/", {"reason": "R"}, ["kinds", "request_id"]),
    ]
    for user, route, sound, fields in requests:
        for field in fields:
            for number, value in enumerate(ODD_VALUES):
                body = json.dumps(sound | {field: "ODD"}).replace('"ODD"', value)
                body = body.replace('"ID"', f'"{field}{number}"')
                code = api(user).post(route, body, content_type="application/json").status_code
                assert code in (201, 204, 400, 422), (route, field, value)
