import pytest

from exchange.accounts.roles import Role
from exchange.cases.models import CaseEvent
from exchange.mail.models import Mail
from exchange.outbox import messages as outbox
from surveillance.fines.escalation import escalate_unpaid_fines
from surveillance.fines.models import Fine
from surveillance.sanctions.models import Sanction
from tests.support.cases import FINE, Run, clause_of, succeeded
from trading.members.models import Membership
from trading.members.standing import end_what_is_due

URGENT = FINE | {"urgency": "It goes on."}
NOTICE = {"subject": "Wash trades", "facts": "Seen on 2 March.", "rules_breached": "XB III 5"}


@pytest.mark.clause("XB III 3.2")
def test_member_is_heard_and_then_loses_its_right_by_a_published_resolution(
    cast, browse, member, office, client
):
    officer = browse(cast.surveillance)
    link = f"/sanction-cases/new/?party={member.firm.pk}&market=xbond&subject=Wash&facts=Seen."
    filled = {field.name: field.value() or "" for field in officer.get(link).context["form"]}
    assert officer.post(link, filled | {"rules_breached": "XB III 5"}).status_code == 302
    case = Run(
        office, office.api(cast.surveillance).get(f"/api/v1/cases/{Sanction.objects.get().reference}/")
    )
    case.take(cast.surveillance, "send-notice", **NOTICE)
    assert clause_of(case.attempt(cast.surveillance, "draft-termination", **FINE)) == "XB III 3.2"
    case.take(member, "comment", comments="A mistake.")
    assert clause_of(case.attempt(cast.surveillance, "draft-termination", reasons="Grave.")) == "XB III 3.3"
    case.take(cast.surveillance, "draft-termination", **FINE)
    assert Membership.objects.get().standing == "active"
    case.sign()
    assert Membership.objects.get().standing == "ended"
    assert FINE["reasons"] in client.get("/resolutions/2-xbond-2026/").text


@pytest.mark.clause("XB III 3.6.2")
def test_members_fine_stays_within_its_limits(cast, member, start):
    for amount, status in ((99_999, 422), (100_000, 200), (2_000_000, 200), (2_000_001, 422)):
        answer = start(member).attempt(cast.surveillance, "draft-fine", **URGENT | {"amount": amount})
        assert answer.status_code == status


@pytest.mark.clause("XB III 3.7.3")
def test_suspension_lasts_a_year_at_most_with_its_extensions(cast, member, start, impose, travel, published):
    def attempt(last_day):
        return start(member).attempt(cast.surveillance, "draft-suspension", last_day=last_day, **URGENT)

    assert clause_of(attempt("2027-03-03")) == "XB III 3.7.3"
    impose(member, "suspension", last_day="2026-08-31")
    assert Membership.objects.get().standing == "suspended"
    assert published("show=running")[0]["last_day"] == "2026-08-31"
    travel("2026-09-01 10:00")
    end_what_is_due()
    assert [attempt(day).status_code for day in ("2027-03-02", "2027-03-03")] == [200, 422]
    travel("2026-09-02 10:00")
    assert attempt("2027-09-02").status_code == 200


@pytest.mark.clause("XB III 3.7.1")
def test_unpaid_fine_is_followed_by_a_proposed_suspension_while_no_payment_stands(
    cast, api, member, impose, travel
):
    case = impose(member, "fine", amount=100_000)
    outbox.waiting().delete()
    travel("2026-03-11 00:00")
    escalate_unpaid_fines()
    outbox.deliver_due()
    proposal = Sanction.objects.get(state="proposed", proposed_measure="suspension")
    assert Membership.objects.get().standing == "active"
    assert case.attempt(cast.surveillance, "settle").status_code == 403

    claim = Fine.objects.get().claim
    payment = {"amount": "100000", "day": claim.due_on}
    entry = succeeded(
        api(cast.surveillance).post(f"/api/v1/ledger/claims/{claim.reference}/payments/", payment)
    )
    outbox.deliver_due()
    proposal.refresh_from_db()
    assert (case.read()["state"], proposal.state, proposal.is_known_to_party) == ("paid", "dropped", False)

    api(cast.surveillance).post(
        f"/api/v1/ledger/entries/{entry['id']}/reversal/", {"note": "Another firm's."}
    )
    outbox.deliver_due()
    assert (case.read()["state"], case.deadlines()) == ("fined", {"XB III 3.6.3": "2026-03-10"})
    assert Sanction.objects.get(state="proposed").proposed_measure == "suspension"


@pytest.mark.clause("XB II 16.2")
def test_issuers_fine_over_thirty_days_late_is_followed_by_a_proposed_fine(cast, impose, travel):
    impose(cast.issuer, "fine", amount=100_000)
    outbox.waiting().delete()
    for moment, proposed in (("2026-04-09 23:59", []), ("2026-04-10 00:00", ["fine"])):
        travel(moment)
        escalate_unpaid_fines()
        outbox.deliver_due()
        assert [each.proposed_measure for each in Sanction.objects.filter(state="proposed")] == proposed


@pytest.mark.clause("XB III 3.9.3")
def test_banned_trader_cannot_trade_until_the_ban_is_revoked(floor, cast, start, impose, answer_late):
    trader = cast.trader
    for months, status in ((5, 422), (6, 200), (12, 200), (13, 422)):
        answer = start(trader, trader=trader.pk).attempt(
            cast.surveillance, "draft-ban", months=months, **URGENT
        )
        assert answer.status_code == status
    ban = impose(trader, "ban", trader=trader.pk, months=6)
    assert str(Sanction.objects.get(reference=ban.reference).last_day) == "2026-09-02"
    assert floor.order(trader, "buy", 1, "100").status_code in (403, 422)

    revision = answer_late(ban, trader, obstacle="In hospital.", comments="It was not me.")
    revision.take(cast.surveillance, "draft-revocation", reasons="It is proved.")
    revision.sign()
    assert floor.order(trader, "buy", 1, "100").status_code == 201


def test_traders_case_is_answered_by_the_trader_and_followed_by_the_administrator_alone(
    cast, browse, member, start
):
    trader, colleague = (cast.person(name, member.firm, Role.TRADER) for name in ("accused", "colleague"))
    case = start(member, trader=trader.pk)
    assert browse(trader).get(case.page).status_code == 404
    case.take(cast.surveillance, "send-notice", **NOTICE)
    assert case.page in browse(trader).get("/desk/").text
    assert browse(member).get(case.page).status_code == 200
    assert case.attempt(member, "comment", comments="In their stead.").status_code == 403
    for stranger in (colleague, cast.other_trader):
        assert browse(stranger).get(case.page).status_code == 404
        assert case.attempt(stranger, "comment", comments="No.").status_code == 404

    outbox.waiting().delete()
    case.take(trader, "comment", comments="It was a test.")
    outbox.deliver_due()
    told = Mail.objects.filter(body__contains="It was a test.").values_list("to", flat=True)
    assert set(told) == {trader.email, member.email, cast.surveillance.email}
    assert CaseEvent.objects.get(step="comment").by == trader
    case.take(cast.surveillance, "draft-warning", reasons="Slight.")
    assert (case.read(trader)["state"], case.read(trader)["drafts"]) == ("considering", [])
