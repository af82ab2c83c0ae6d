import csv
import io

import pytest

from exchange.outbox.messages import deliver_due, waiting
from tests.support.securities import listed_bond
from trading.closing.jobs import close_due_days
from trading.closing.models import DayEnd


def rows_of(response):
    assert response.status_code == 200
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))


class Evening:
    def __init__(self, floor):
        self.floor, self.staff = floor, floor.api(floor.cast.supervisor)

    def at(self, moment):
        """The engines, the outbox and the job each take their turn."""
        self.floor.at(moment)
        self.work()

    def work(self):
        waiting().exclude(subscriber="closing").delete()  # printing resolutions is slow
        deliver_due()
        close_due_days()

    def end(self, market="beta", day=2):
        return DayEnd.objects.get(market=market, day__day=day)

    def url(self, market="beta", day=2):
        return f"/api/v1/day-ends/{self.end(market, day).pk}/"

    def day(self, market="beta", day=2):
        return self.staff.get(self.url(market, day)).json()

    def run(self, market="beta", day=2):
        return self.staff.post(f"{self.url(market, day)}run/")

    def file(self, number=1, market="beta", day=2):
        return rows_of(self.staff.get(f"{self.url(market, day)}files/{number}/"))

    def alarms(self):
        return self.staff.get("/api/v1/day-end-alarms/").json()["results"]


@pytest.fixture
def evening(floor):
    """FIXED pays 5% each 15 June."""
    floor.fixed = listed_bond("FIXED")
    floor.turn()
    return Evening(floor)
