import pytest

from surveillance.sanctions.models import Sanction
from tests.support.cases import Run
from trading.members.admission import admit, propose_admission

BREACH = {
    "market": "xbond",
    "subject": "Wash trades",
    "facts": "Seen on 2 March.",
    "rules_breached": "XB III 5",
}


@pytest.fixture
def start(office, cast):
    """Opens a case that its party knows nothing of."""

    def start(person, **more):
        data = BREACH | {"party": person.firm.pk} | more
        return Run(office, office.api(cast.surveillance).post("/api/v1/sanction-cases/", data))

    return start


@pytest.fixture
def impose(start, cast):
    def impose(person, measure, trader="", **terms):
        case = start(person, trader=trader)
        excuses = {"reasons": "Grave.", "urgency": "It goes on.", "why_skipped": "It was deliberate."}
        case.take(cast.surveillance, f"draft-{measure}", **excuses | terms)
        case.sign()
        return case

    return impose


@pytest.fixture
def answer_late(office):
    """Gives the case that examines the answer."""

    def answer_late(signed, person, **answer):
        signed.take(person, "answer-late", **answer)
        revision = Sanction.objects.get(revises__reference=signed.reference)
        return Run(office, office.api(person).get(f"/api/v1/cases/{revision.reference}/"))

    return answer_late


@pytest.fixture
def member(cast):
    """The administrator of a member of XBond."""
    admission = propose_admission(by=cast.supervisor, firm=cast.trader.firm, market="xbond", contract="1")
    admit(admission, by=cast.signatory)
    return cast.trader


@pytest.fixture
def published(client):
    return lambda query="": client.get(f"/api/v1/public/sanctions/?{query}").json()["results"]
