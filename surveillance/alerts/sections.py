from collections.abc import Iterator

from exchange.accounts.models import User
from exchange.cases.models import Case
from exchange.cases.procedure import Section
from surveillance.alerts.queries import visible_alerts


def alerts_behind(case: Case, user: User) -> Iterator[Section]:
    if alerts := visible_alerts(user).filter(cases=case):
        yield "alerts/of_case.html", {"alerts": alerts}
