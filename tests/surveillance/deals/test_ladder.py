import pytest

from exchange.outbox.messages import deliver_due
from surveillance.sanctions.models import Sanction
from surveillance.sanctions.proposals import dismiss
from tests.support.deals import make_deal
from tests.support.securities import listed


@pytest.mark.clause("XT 17.5")
def test_first_breach_earns_a_warning_and_each_proven_one_200000_more(floor, cast, office):
    listed("MID", "xtend")
    for trader in (cast.trader, cast.other_trader):
        floor.admit(trader, "xtend")
    floor.turn()

    def breach():
        make_deal(floor, security="MID", quantity=1)
        deliver_due()
        return Sanction.objects.filter(party=cast.trader.firm).latest("pk")

    cases = [breach(), breach(), breach()]
    dismiss(cases[-1], by=cast.surveillance, note="It was exempt.")
    cases.append(breach())
    steps = [(case.proposed_measure, case.proposed_fine) for case in cases]
    assert steps == [("warning", None), ("fine", 200_000), ("fine", 400_000), ("fine", 400_000)]
    assert cases[0].alerts.get().cases.count() == 2
    assert Sanction.objects.filter(party=cast.other_trader.firm).count() == 4
