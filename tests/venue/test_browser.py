"""Short visits, which share a module because each module starts a venue."""

import re
from decimal import Decimal

from playwright.sync_api import expect


def test_form_outlives_an_ended_session(venue, visit):
    page = visit("surveillance-officer")
    page.goto("/cases/new/issuer-sanction/")
    page.get_by_label("Issuer").select_option(index=1)
    for label in ("Subject", "Facts", "Rules breached"):
        page.get_by_label(label).fill(f"Typed {label}")
    page.context.clear_cookies(name="parkett_sandbox")
    send = page.get_by_role("button", name="Notify an issuer of a breach")
    send.click()

    with page.expect_popup() as popup:
        page.get_by_role("alert").get_by_role("link", name="Sign in").click()
    login = venue.login("surveillance-officer")
    popup.value.locator("[name=login]").fill(login["username"])
    popup.value.locator("[name=password]").fill(login["password"])
    popup.value.keyboard.press("Enter")
    popup.value.wait_for_url("**/desk/")

    send.click()
    expect(page.locator(".timeline")).to_contain_text("Typed Facts")


def test_viewer_works_with_nothing_from_another_host(visit):
    page = visit()
    page.goto("/api/v1/schema/viewer/")
    page.get_by_placeholder("Filter by tag").fill("public")
    page.locator("h3[data-tag=public]").click()
    page.get_by_text("/api/v1/public/time/").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"now"')


def test_trader_works_through_updates_a_lost_connection_and_the_kill_switch(venue, visit):
    own, other = venue.api("trader"), venue.api("trader-2")
    page = visit("trader")
    page.goto("/trading/")
    page.locator("tr", has=page.locator(".phase.continuous")).locator(".ticker").first.click()
    isin = page.locator("#screen").get_attribute("data-isin")
    for firm in (own, other):
        for order in firm.get("/orders/", params={"q": isin, "status": "open"}).json()["results"]:
            firm.delete(f"/orders/{order['id']}/")
    reference = Decimal(own.get(f"/books/{isin}/").json()["reference_price"])
    page.evaluate("window.neverReloaded = true")

    def bid(quantity):
        order = {"security": isin, "side": "buy", "quantity": quantity, "price": str(reference - quantity)}
        other.post("/orders/", json=order | {"client_order_id": f"screen-{quantity}"}).raise_for_status()
        return page.locator(f'[id="buy-{reference - quantity:.4f}"]')

    # An update leaves the typing alone, and a click on a level prepares the order that would meet it.
    page.keyboard.press("b")
    page.keyboard.type("1")
    expect(level := bid(2)).to_be_visible()
    expect(page.get_by_label("Quantity")).to_be_focused()
    level.click()
    expect(page.get_by_label("Sell")).to_be_checked()
    expect(page.get_by_label("Quantity")).to_have_value("1")
    expect(page.get_by_label("Limit price")).to_have_value(level.inner_text())
    expect(page.locator("#estimate strong")).not_to_have_text("–")

    # A price beyond the corridor waits for a confirmation, and a double click sends it once.
    page.get_by_label("Limit price").fill(str(round(reference * Decimal("0.88"))))
    page.keyboard.press("Enter")
    page.get_by_label("I confirm this price").check()
    page.get_by_label("Limit price").fill(str(reference + 3))
    expect(page.get_by_label("I confirm this price")).not_to_be_checked()
    page.get_by_role("button", name="Send the order").dblclick()
    expect(page.get_by_role("status")).to_contain_text("Order accepted: sell 1")
    expect(page.locator("#book .mine")).to_have_count(1)
    assert len(own.get("/orders/", params={"q": isin, "status": "open"}).json()["results"]) == 1

    page.get_by_label("Quantity").fill("2")
    page.get_by_label("Limit price").fill(str(reference + 4))
    page.keyboard.press("Enter")
    expect(page.locator("#book .mine")).to_have_count(2)
    page.locator("#open-orders").get_by_role("button", name="Cancel").first.dblclick()
    expect(page.get_by_role("status")).to_have_text("The order is cancelled.")
    expect(page.locator("#book .mine")).to_have_count(1)

    page.context.set_offline(True)
    expect(page.locator("#lost")).to_be_visible()
    expect(page.locator("#lost [data-age]")).to_have_text(re.compile(r"\d+ s"))
    missed = bid(3)
    page.context.set_offline(False)
    expect(missed).to_be_visible()
    expect(page.locator("#lost")).to_be_hidden()
    assert page.evaluate("window.neverReloaded")

    page.keyboard.press("Escape")
    page.keyboard.press("k")
    page.get_by_label("The firm").check()
    page.get_by_role("button", name="Delete the orders").click()
    expect(page.get_by_role("status")).to_contain_text("The kill switch reached")
    expect(page.locator("#open-orders")).to_contain_text("Nothing here.")
