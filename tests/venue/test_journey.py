"""A bond goes from its issuer's first form to the public's delayed price, and the issuer is then fined."""

import re
from datetime import date, datetime, time, timedelta

import pytest
from playwright.sync_api import expect

from exchange.calendar.periods import BUDAPEST
from tests.support.documents import pdf_bytes, pdf_text

EMAIL = "treasury@journey.example"
COMPANY = "Őszirózsa <b>Művek</b> Zrt. (fictional)"
BOND = "Őszirózsa 2035/A"
ISIN = "XF0000JOURN1"


def fill(page, fields):
    for label, value in fields.items():
        page.get_by_label(re.compile(f"^{re.escape(label)}")).fill(value)


def press(page, label):
    page.locator("main").get_by_role("button", name=label, exact=True).click()


def follow(page, label):
    page.locator("main").get_by_role("link", name=label).first.click()


def take_step(page, label, fields=None):
    follow(page, label)
    fill(page, fields or {})
    press(page, label)


def open_from_queue(page, title):
    page.goto("/desk/")
    page.locator("#queue").get_by_role("link", name=title).click()


def attach(page, label, text):
    file = {"name": "tájékoztató ő.pdf", "mimeType": "application/pdf", "buffer": pdf_bytes(text)}
    page.get_by_label(re.compile(f"^{label}")).set_input_files(file)


def set_clock(staff, moment):
    staff.goto("/sandbox/clock/")
    text = moment.astimezone(BUDAPEST).strftime("%Y-%m-%dT%H:%M:%S")
    staff.get_by_label("Move it to").fill(text.removesuffix(":00"))
    press(staff, "Set the clock")
    expect(staff.get_by_role("status")).to_have_text("The clock is set.")


def download(page, link):
    return page.request.get(link.get_attribute("href")).body()


def sign_up(issuer, staff):
    issuer.goto("/")
    follow(issuer, "List a bond")
    fill(
        issuer,
        {
            "Issuer's company": COMPANY,
            "Your name": "Treasurer",
            "Email": EMAIL,
            "Password": "hat ló nyolc ág",
        },
    )
    press(issuer, "Sign up")
    expect(issuer.get_by_role("heading", level=1)).to_have_text("Confirm your e-mail address")

    staff.get_by_role("link", name="Sandbox mail").click()
    staff.get_by_role("row").filter(has_text=EMAIL).get_by_role("link").click()
    issuer.goto(staff.locator("#letter a[href*=confirm-email]").get_attribute("href"))
    press(issuer, "Confirm")
    expect(issuer.locator("main")).to_contain_text(COMPANY)


def file_request(venue, issuer):
    today = venue.now().date()
    follow(issuer, "File a registration request")
    fill(
        issuer,
        {
            "Name of the security": BOND,
            "ISIN": ISIN[:-1] + "7",
            "Ticker": "oszi35",
            "Face value": "50 000 000",
            "Pieces issued": "100",
            "Coupon": "6,5",
            "Issue date": today.isoformat(),
            "Maturity": (today + timedelta(days=3000)).isoformat(),
            "Registration price": "100",
        },
    )
    attach(issuer, "Information document", "First version")
    issuer.get_by_label("The series was issued lawfully").check()
    press(issuer, "File a registration request")

    # The mistyped ISIN is named, and everything else is still there, the chosen file included.
    expect(issuer.locator(".errorlist")).to_contain_text("check digit")
    expect(issuer.get_by_label("Name of the security")).to_have_value(BOND)
    fill(issuer, {"ISIN": ISIN})
    press(issuer, "File a registration request")
    expect(issuer.locator("#state")).to_have_text("Under review")


def review_and_approve(venue, issuer, officer, signatory):
    officer.goto("/desk/")
    cells = officer.locator("#queue tbody td:first-child").all_inner_texts()
    deadlines = [datetime.strptime(" ".join(cell.split()[:3]), "%d %b %Y").date() for cell in cells]  # noqa: DTZ007
    assert len(set(deadlines)) > 1
    assert deadlines == sorted(deadlines)

    open_from_queue(officer, BOND)
    take_step(officer, "Send a deficiency notice", {"Deficiencies": "The risk factors are missing."})
    assert "The risk factors are missing." in venue.mail(EMAIL, "Deficiency notice")["body"]

    open_from_queue(issuer, BOND)
    follow(issuer, "Send the cure")
    fill(issuer, {"What you have changed": "Added the risk factors."})
    attach(issuer, "New version", "Second version")
    press(issuer, "Send the cure")
    expect(issuer.locator("#deadlines")).to_contain_text("20 trading days from the cure on")

    open_from_queue(officer, BOND)
    take_step(officer, "Draft the approvals")
    expect(officer.locator("#state")).to_have_text("Approval awaiting signature")
    expect(officer.get_by_role("link", name="Sign", exact=True)).to_have_count(0)

    open_from_queue(signatory, BOND)
    take_step(signatory, "Sign")
    pdfs = signatory.locator("#resolutions").get_by_role("link", name="PDF")
    expect(pdfs).to_have_count(2)
    numbers = signatory.locator("#resolutions strong").all_inner_texts()
    serial, market, year = numbers[0].split("/")
    assert (market, year) == ("XBond", str(venue.now().year))
    assert numbers[1] == f"{int(serial) + 1}/XBond/{year}"
    for number, link in zip(numbers, pdfs.all(), strict=True):
        content = download(signatory, link)
        assert f"Resolution {number}" in pdf_text(content)
        assert COMPANY in pdf_text(content)
        assert venue.mail(EMAIL, number)["attachment"].endswith(".pdf")


def publish(issuer, public):
    open_from_queue(issuer, BOND)
    links = {
        "Link to the document": "https://journey.example/a.pdf",
        "Link to it": "https://store.example/a.pdf",
    }
    take_step(issuer, "Publish the document", links)
    expect(issuer.locator("#state")).to_have_text("Registered")

    public.goto("/")
    follow(public, "OSZI35")
    document = public.locator("main").get_by_role("link", name=f"Information document: {BOND}", exact=True)
    assert download(public, document) == pdf_bytes("Second version")


def open_by_auction(venue, staff, trader):
    first_day = date.fromisoformat(
        venue.public.get(f"/api/v1/public/securities/{ISIN}/").json()["first_trading_day"]
    )
    set_clock(staff, datetime.combine(first_day, time(8, 40), BUDAPEST))
    trader.goto("/trading/")
    follow(trader, "OSZI35")
    expect(trader.locator("#status")).to_contain_text("Opening call")
    trader.get_by_label("Buy").check()
    fill(trader, {"Quantity": "10", "Limit price": "100.75"})
    press(trader, "Send the order")
    expect(trader.get_by_role("status")).to_contain_text("Order accepted: buy 10 at 100.7500")

    offer = {"client_order_id": "journey", "security": ISIN, "side": "sell", "quantity": 7, "price": "100.25"}
    assert venue.api("trader-2").post("/orders/", json=offer).json()["status"] == "open"
    # Every price from 100.25 to 100.75 trades 7 and leaves buyers over, so the highest wins (XB III 13.5.2).
    expect(trader.locator("#book")).to_contain_text("Indicative: 7 at 100.7500")

    set_clock(staff, datetime.combine(first_day, time(9, 1), BUDAPEST))
    expect(trader.locator("#tape")).to_contain_text("100.7500")
    [fill_] = venue.api("trader-2").get("/trades/", params={"q": ISIN}).json()["results"]
    assert (fill_["price"], fill_["quantity"], fill_["auction"]) == ("100.75", 7, True)
    return datetime.fromisoformat(fill_["time"])


def wait_out_the_delay(venue, public, traded_at):
    public.goto(f"/securities/{ISIN}/")
    public.evaluate("window.neverReloaded = true")

    venue.pause(at=traded_at + timedelta(minutes=14, seconds=59))
    expect(public.locator("#quote")).to_contain_text("Opening call")  # so the publisher has been here
    assert not re.search(r"100[.,]75", public.content() + venue.public.get("/").text)
    assert venue.public.get("/api/v1/public/trades/", params={"isin": ISIN}).json()["results"] == []

    venue.pause(at=traded_at + timedelta(minutes=15))
    expect(public.locator("#trades")).to_contain_text("100.7500")
    expect(public.locator("#quote")).to_contain_text("100.7500")
    assert public.evaluate("window.neverReloaded")


def fine(venue, surveillance, signatory, public):
    follow(surveillance, "Notify an issuer of a breach")
    surveillance.get_by_label("Issuer").select_option(label=COMPANY)
    fill(
        surveillance, {"Subject": "Late contact", "Facts": "No contact was published.", "Rules": "XB II 9.1"}
    )
    press(surveillance, "Notify an issuer of a breach")
    assert "A sanction may follow" in venue.mail(EMAIL, "Notice of a breach")["body"]

    decision = {
        "Amount": "250 000",
        "Reasons": "It harmed investors.",
        "Why no warning": "It was deliberate.",
    }
    take_step(surveillance, "Draft a fine", decision)
    expect(surveillance.get_by_role("alert")).to_contain_text("XB II 14.7")

    venue.pause(at=venue.now() + timedelta(days=18))
    press(surveillance, "Draft a fine")  # what was typed is still in the form
    expect(surveillance.locator("#state")).to_have_text("Fine awaiting signature")
    open_from_queue(signatory, "Late contact")
    take_step(signatory, "Sign")
    expect(signatory.locator("#state")).to_have_text("Fined, awaiting payment")

    public.goto("/resolutions/")
    follow(public, "/XBond/")
    expect(public.locator("article")).to_contain_text(f"fines {COMPANY} HUF 250,000")
    assert "HUF 250,000" in pdf_text(download(public, public.get_by_role("link", name="PDF")))


@pytest.mark.clause("XB III 20.2")
def test_bond_goes_from_request_to_delayed_public_price(venue, visit):
    issuer, public = visit(), visit()
    officer, signatory, surveillance = (
        visit("listing-officer"),
        visit("signatory"),
        visit("surveillance-officer"),
    )

    sign_up(issuer, officer)
    file_request(venue, issuer)
    review_and_approve(venue, issuer, officer, signatory)
    publish(issuer, public)
    traded_at = open_by_auction(venue, officer, visit("trader"))
    wait_out_the_delay(venue, public, traded_at)
    fine(venue, surveillance, signatory, public)

    assert "The audit log is intact" in venue.run("verify_audit").stdout
    assert "Traceback" not in venue.output
