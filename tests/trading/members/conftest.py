import pytest

from exchange.errors import NotAllowed
from tests.support.cases import Office, Run, succeeded
from trading.members.admission import admit, propose_admission
from trading.members.models import Membership
from trading.members.rights import check_may_trade


class Registry(Office):
    """Deals with the firm of the cast's trader, who is also its administrator."""

    @property
    def firm(self):
        return self.cast.trader.firm

    def admit(self, market, firm=None):
        case = propose_admission(by=self.cast.supervisor, firm=firm or self.firm, market=market, contract="1")
        admit(case, by=self.cast.signatory)
        return Membership.objects.get(firm=case.party, market=market)

    def attempt(self, procedure, by=None, **fields):
        route = f"/api/v1/procedures/{procedure}/"
        return self.api(by or self.cast.supervisor).post(route, {"reasons": "R."} | fields, format="json")

    def open(self, procedure, by=None, **fields):
        return Run(self, self.attempt(procedure, by, **fields))

    def act(self, key, by=None, **fields):
        route = f"/api/v1/members/{self.firm.pk}/{key}/"
        return self.api(by or self.cast.trader).post(route, fields, format="json")

    def read(self, by=None):
        return succeeded(self.api(by or self.cast.trader).get(f"/api/v1/members/{self.firm.pk}/"))

    def bar(self, market="xbond", trader=None):
        """The clause that keeps the trader from trading, if any."""
        try:
            check_may_trade(trader or self.cast.trader, market)
        except NotAllowed as refusal:
            return refusal.clause
        return None


@pytest.fixture
def registry(cast, api):
    return Registry(cast, api)
