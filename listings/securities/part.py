from exchange.accounts.roles import Role
from exchange.api.base import viewset
from exchange.parts import Panel, Part
from exchange.web.access import SignedInRequest
from listings.securities.api import PublicSecurities
from listings.securities.models import Security
from listings.securities.services import apply_due_changes


def _own_securities(request: SignedInRequest) -> dict[str, object]:
    issued = Security.objects.filter(issuer__in=request.user.firms_as(Role.ISSUER))
    return {"securities": issued.select_related("quote")}


PART = Part(
    name="securities",
    api=viewset("public/securities", PublicSecurities, "api-security"),
    panels=[Panel([Role.ISSUER], "securities/desk.html", _own_securities)],
    jobs={apply_due_changes: 10},
)
