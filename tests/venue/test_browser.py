"""Short visits, which share a module because each module starts a venue."""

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
