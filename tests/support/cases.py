"""Takes cases through their procedures by the API, as the people of the cast."""

from listings.securities.models import Security
from tests.support.requests import Draft, general_form
from tests.support.securities import listed

DAYS = {"registration_day": "2026-03-10", "first_trading_day": "2026-03-10"}
LINKS = {"issuer_site_link": "https://issuer.example/d", "supervisor_store_link": "https://store.example/d"}
NOTICES = {"language_notice": "We report in English.", "contact_notice": "Write to ir@issuer.example."}
FINE = {"amount": "250000", "reasons": "Grave and repeated.", "why_skipped": "Investors were harmed."}


def succeeded(response):
    assert response.status_code in (200, 201), response.content
    return response.json()


def clause_of(response):
    """The clause under which a request was refused."""
    assert response.status_code == 422, response.content
    return response.json()["clause"]


class Run:
    """One case."""

    def __init__(self, office, response):
        opened = succeeded(response)
        self.office, self.reference, self.procedure = office, opened["reference"], opened["procedure"]
        self.page, self.route = f"/cases/{self.reference}/", f"/api/v1/cases/{self.reference}/"

    def attempt(self, user, step, **data):
        route = f"/api/v1/procedures/{self.procedure}/{self.reference}/{step}/"
        has_file = any(hasattr(value, "read") for value in data.values())
        return self.office.api(user).post(route, data, format="multipart" if has_file else "json")

    def take(self, user, step, **data):
        return succeeded(self.attempt(user, step, **data))

    def sign(self):
        return self.take(self.office.cast.signatory, "sign")

    def read(self, user=None):
        return succeeded(self.office.api(user or self.office.cast.signatory).get(self.route))

    def deadlines(self):
        return {deadline["clause"]: deadline["day"] for deadline in self.read()["deadlines"]}


class Office:
    def __init__(self, cast, api):
        self.cast, self.api = cast, api

    def draft(self, answers, form="general", by=None):
        return Draft(self.api, by or self.cast.issuer, form).fill(answers)

    def attempt_filing(self, ticker="ALFA", /, by=None, **changes):
        return self.draft(general_form(ticker, **changes), by=by).attempt_filing()

    def filing(self, ticker="ALFA", by=None, **changes):
        return Run(self, self.attempt_filing(ticker, by, **changes))

    def approved(self, ticker="ALFA", days=DAYS, **changes):
        case = self.filing(ticker, **changes)
        case.take(self.cast.officer, "draft-approval", **days)
        case.sign()
        return case

    def registered(self, ticker="ALFA", **changes):
        case = self.approved(ticker, **changes)
        case.take(self.cast.issuer, "introduce", **NOTICES)
        case.take(self.cast.issuer, "publish", **LINKS)
        return case

    def breach(self, issuer=None, **changes):
        firm = (issuer or self.cast.issuer).firm
        if not Security.objects.filter(issuer=firm).exists():
            listed(f"OLD{firm.pk}", issuer=firm)
        notice = {
            "issuer": firm.pk,
            "subject": "Late accounts",
            "facts": "None came.",
            "rules_breached": "XB II 7.1",
        }
        route = "/api/v1/procedures/issuer-sanction/"
        return Run(self, self.api(self.cast.surveillance).post(route, notice | changes, format="json"))

    def answered_breach(self, issuer=None, **changes):
        case = self.breach(issuer, **changes)
        case.take(issuer or self.cast.issuer, "comment", comments="The auditor was late.")
        return case

    def attempt_change(self, name, value, day="2026-03-03", market="xbond", by=None):
        change = {"market": market, "name": name, "value": value, "effective_from": day, "reasons": "Review."}
        return self.api(by or self.cast.supervisor).post("/api/v1/procedures/parameter-change/", change)

    def change(self, *args, **kwargs):
        return Run(self, self.attempt_change(*args, **kwargs))
