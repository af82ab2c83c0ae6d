"""Sound answers to the three request forms, and a draft that is filled in by the API."""

from exchange.config.sandbox.cast import made_up_isin
from tests.support.documents import upload

ROUTE = "/api/v1/requests/"
PROCEDURES = {
    "general": "registration",
    "simplified": "simplified-registration",
    "amendment": "amendment-request",
}
FILE = object()  # stands for any sound PDF
NEW_DOCUMENT = {"basis": "new-document", "document": FILE} | {f"page_{item}": "1" for item in range(1, 16)}
EXEMPT = {"basis": "exempt-by-law", "exemption": "Act CXX of 2001", "exemption_proof": FILE}


def each(answer, names):
    return dict.fromkeys(names.split(), answer)


def series(ticker):
    return {
        "security_type": "bond",
        "name": f"{ticker} 2031",
        "series_number": "2031/A",
        "isin": made_up_isin(ticker),
        "ticker": ticker,
        "issuer_code": "ALFA",
        "ownership": "registered",
        "security_form": "dematerialised",
        "currency": "EUR",
        "face_value": "100000",
        "quantity": "500",
        "decision_date": "2026-01-15",
        "issue_date": "2026-02-02",
        "maturity": "2031-02-02",
        "coupon_type": "fixed",
        "day_count": "act_act_icma",
        "coupon_rate": "5",
        "coupons_per_year": "1",
        "first_coupon_date": "2027-02-02",
        "amortising": "no",
        "price_method": "issue-price",
        "registration_price": "99.5",
        "lei": "TESTTESTTESTTESTTE" + _check_digits("TESTTESTTESTTESTTE"),
        "cfi": "DBFUFR",
        "fisn": "ALFA/5 BD 2031",
        "seniority": "SNDB",
        **each("n/a", "transaction_date other_venues"),
    }


def _check_digits(body):
    return f"{98 - int(''.join(str(int(letter, 36)) for letter in body) + '00') % 97:02}"


REGISTRATION = {
    "seat": "1000 Budapest, Minta utca 1.",
    "first_trading_day": "2026-03-10",
    "basis": "prospectus",
    "licence_number": "H-1/2026",
    "signatories": "The treasurer",
    **each("yes", "has_keler_statement accrued_interest_supplied"),
    **each("n/a", "final_terms other_documents"),
    **each(FILE, "prospectus licence keler_statement signed_form"),
}


def general_form(ticker="ALFA", /, **changes):
    return {
        **series(ticker),
        **REGISTRATION,
        **each("1000 Budapest, Pf. 1.", "address operator_address"),
        **each("+36 1 555 0100", "phone operator_phone"),
        **each("treasury@issuer.example", "email operator_email"),
        **each(
            "yes", "transferable accepts_rules accepts_keler_rules accepts_keler_certificates lawful_issue"
        ),
        **each("yes", "orderly_trading adequate_staff adequate_equity large_denomination"),
        **each("yes", "investor_is_same publisher_is_same"),
        **each("no", "restricted rated has_market_maker"),
        **each("n/a", "english_name fax vat_number issue_details operator_fax law_followed"),
        "tax_number": "12345676-2-41",
        "invoice_currency": "HUF",
        "reporting_language": "en",
        "registration_day": "2026-03-10",
        "operator_name": "The treasurer",
        "operator_position": "Treasurer",
        "company_extract": FILE,
        "extract_date": "2026-02-25",
        **changes,
    }


def simplified_form(**changes):
    return (
        REGISTRATION | {"decision_number": "2/2026", "document_changes": "n/a", "complies": "yes"} | changes
    )


def tap_form(security, **changes):
    tap = {"purpose": "tap", "security": security.isin, "tranche": "2", "tap_quantity": "100"}
    return simplified_form(**tap | each("2026-02-27", "tap_decision_date tap_date") | changes)


def amendment_form(security, **changes):
    return {
        "security": security.isin,
        "change": "other-terms",
        "cause": "The board decided so.",
        "changed_on": "2026-02-27",
        "touches_keler": "no",
        "signatories": "The treasurer",
        **each("n/a", "decision_number decision_date face_value_change cancellation maker_contract"),
        **each("n/a", "registration_documents other_documents"),
        **each(FILE, "decision signed_form"),
        **changes,
    }


def as_sent(answers):
    return {name: upload(name=f"{name}.pdf") if value is FILE else value for name, value in answers.items()}


class Draft:
    def __init__(self, api, by, form="general"):
        self.client, self.form = api(by), form
        started = self.client.post(ROUTE, {"issuer": by.firm.pk, "form": form})
        assert started.status_code == 201, started.content
        self.key = started.json()["key"]
        self.route, self.page = f"{ROUTE}{self.key}/", f"/requests/{self.key}/"

    def attempt(self, answers, client=None):
        return (client or self.client).patch(self.route, as_sent(answers), format="multipart")

    def fill(self, answers):
        saved = self.attempt(answers)
        assert saved.status_code == 200, saved.content
        return self

    def read(self):
        return self.client.get(self.route).json()

    def check(self):
        return self.client.get(f"{self.route}check/").json()

    def findings(self):
        return {each["row"]: (each["severity"], each["clause"]) for each in self.check()["findings"]}

    def attempt_filing(self, **more):
        return self.client.post(f"/api/v1/procedures/{PROCEDURES[self.form]}/", {"draft": self.key, **more})
