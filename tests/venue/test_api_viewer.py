from playwright.sync_api import expect


def test_viewer_works_with_nothing_from_another_host(visit):
    page = visit()
    page.goto("/api/v1/schema/viewer/")
    page.get_by_placeholder("Filter by tag").fill("public")
    page.locator("h3[data-tag=public]").click()
    page.get_by_text("/api/v1/public/time/").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"now"')
