import re

import pytest

from exchange.accounts.invitations import invite
from exchange.mail.models import Mail
from exchange.outbox.messages import deliver_due
from tests.support.cases import DAYS, FINE


def under_review(office):
    return office.filing()


def uncured(office):
    case = office.filing()
    case.take(office.cast.officer, "ask-for-cure", defects="No auditor.", due="2026-03-17")
    return case


@pytest.mark.parametrize(
    ("start", "officer", "step", "data"),
    [
        (
            under_review,
            "officer",
            "draft-approval",
            {"registration_day": "2026-03-25", "first_trading_day": "2026-03-25"},
        ),
        (under_review, "officer", "draft-refusal", {"reasons": "Unmet."}),
        (uncured, "officer", "draft-refusal", {"reasons": "No cure came."}),
        (lambda office: office.breach(), "surveillance", "draft-fine", FINE),
        (lambda office: office.breach(), "surveillance", "draft-warning", {"reasons": "Slight."}),
        (lambda office: office.answered_breach(), "surveillance", "draft-fine", FINE),
    ],
)
def test_party_sees_no_change_while_staff_deliberate(
    office, cast, browse, api, travel, start, officer, step, data
):
    def everything_seen():
        deliver_due()
        lists = [f"/cases/?{query}" for query in ("show=mine", "show=open", "show=closed", "export=csv")]
        pages = [client.get(url).getvalue().decode() for url in (case.page, "/desk/", *lists)]
        return (
            [re.sub(r"[A-Za-z0-9]{64}", "", page) for page in pages],  # the CSRF token changes
            case.read(cast.issuer),
            api(cast.issuer).get("/api/v1/cases/?show=mine").json(),
            Mail.objects.filter(to=cast.issuer.email).count(),
        )

    case = start(office)
    travel("2026-03-18 10:00")
    client = browse(cast.issuer)
    before = everything_seen()
    assert case.take(getattr(cast, officer), step, **data)["drafts"]
    assert everything_seen() == before
    case.take(cast.signatory, "return-draft", note="Think again.")
    assert everything_seen() == before


def test_firm_reaches_nothing_of_another(office, cast, browse, api):
    case, own = office.filing(), office.filing("BRAVO", by=cast.other_issuer)
    file = case.read()["timeline"][0]["files"][0]["url"].split("/")[-2]
    firm, grant, token = cast.issuer.firm.pk, cast.issuer.grants.first().pk, cast.issuer.tokens.get().pk
    invitation = invite(cast.issuer.firm, by=cast.issuer, email="new@test.example", roles=["issuer"]).pk
    pages, routes = browse(cast.other_issuer), api(cast.other_issuer)
    shared = [case.page, f"{case.page}files/{file}/", f"{own.page}files/{file}/", f"/firms/{firm}/"]
    attempts = [
        *(pages.get(url) for url in shared),
        *(routes.get(f"/api/v1{url}") for url in shared),
        pages.post(f"{case.page}withdraw/", {"note": "Mine."}),
        pages.post(f"/firms/{firm}/language/", {"language": "hu"}),
        pages.post(f"/firms/roles/{grant}/revoke/"),
        pages.post(f"/firms/invitations/{invitation}/withdraw/"),
        pages.post(f"/account/tokens/{token}/revoke/"),
        case.attempt(cast.other_issuer, "withdraw", note="Mine."),
        routes.post(f"/api/v1/firms/{firm}/language/", {"language": "hu"}),
        routes.post("/api/v1/invitations/", {"firm": firm, "email": "x@test.example", "roles": ["issuer"]}),
        routes.delete(f"/api/v1/roles/{grant}/"),
        routes.delete(f"/api/v1/invitations/{invitation}/"),
        routes.delete(f"/api/v1/tokens/{token}/"),
    ]
    assert [attempt.status_code for attempt in attempts] == [404] * len(attempts)
    counts = {"cases": 1, "firms": 1, "roles": 2, "invitations": 0, "tokens": 1}
    assert {name: len(routes.get(f"/api/v1/{name}/").json()["results"]) for name in counts} == counts
    assert case.reference not in pages.get("/cases/?q=ALFA&export=csv").getvalue().decode()
    assert "issuer" in routes.post("/api/v1/requests/", {"issuer": firm, "form": "general"}).json()["errors"]


def test_staff_read_only_the_procedures_of_their_role(office, cast, api):
    case = office.filing()
    case.take(cast.officer, "draft-approval", **DAYS)
    outsiders = [cast.administrator, cast.supervisor, cast.surveillance, cast.trader]
    assert [api(user).get(case.route).status_code for user in outsiders] == [404] * 4
