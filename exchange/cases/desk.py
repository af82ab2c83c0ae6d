from django.db.models import Case, When

from exchange.cases import queries
from exchange.cases.grids import CaseGrid
from exchange.cases.procedure import procedures
from exchange.web.access import SignedInRequest
from exchange.web.desk import ROWS


def queues(request: SignedInRequest) -> dict[str, object]:
    user = request.user
    cases, mine = queries.visible_cases(user), queries.waiting_for(user)
    if user.is_staff:
        mine_first = Case(When(assignment__user=user, then=0), When(assignment=None, then=1), default=2)
        cases = cases.order_by(mine_first, *cases.query.order_by)
    stages = [stage for procedure in procedures().values() for stage in procedure.stages.values()]
    return {
        "has_queue": user.holds(
            *(role for stage in stages for role in (stage.waits_for, stage.when_late) if role)
        ),
        "mine": CaseGrid(cases.filter(mine)[:ROWS], request=request, orderable=False),
        "others": CaseGrid(
            cases.filter(queries.still_open()).exclude(mine)[:ROWS], request=request, orderable=False
        ),
    }
