from exchange.accounts.roles import Role
from exchange.outbox.messages import deliver_due, waiting
from exchange.parts import Panel, Part
from exchange.web.desk import ROWS

PART = Part(
    name="outbox",
    panels=[
        Panel(
            [Role.ADMINISTRATOR],
            "outbox/desk.html",
            lambda request: {"failing": waiting().exclude(error="")[:ROWS]},
        )
    ],
    jobs={deliver_due: 1},
)
