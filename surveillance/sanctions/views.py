"""From a missed obligation to the notice of that breach."""

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.template.loader import render_to_string
from django.utils import translation

from exchange.cases.forms import Guard
from exchange.cases.views import open_page
from exchange.web.access import SignedInRequest, requires
from listings.obligations.missed import all_missed
from listings.obligations.models import MissedObligation
from surveillance.sanctions.procedure import ISSUER_SANCTION, OFFICER


@requires(OFFICER)
def notice_of_missed(request: SignedInRequest, pk: int) -> HttpResponseBase:
    """The ordinary form, filled in."""
    missed = get_object_or_404(all_missed(), pk=pk)
    if request.method == "POST":
        return open_page(request, ISSUER_SANCTION.key)
    step = ISSUER_SANCTION.opening
    form = step.form(user=request.user, initial=_wording(missed))
    return render(request, "cases/open.html", {"step": step, "form": form, "guard": Guard()})


def _wording(missed: MissedObligation) -> dict[str, object]:
    """In the language of the issuer's letters (XB I 8)."""
    with translation.override(missed.issuer.language):
        text = render_to_string("letters/breach_facts.txt", {"missed": missed}, using="text")
    subject, facts = text.split("\n---\n", 1)
    return {
        "issuer": missed.issuer,
        "subject": subject,
        "facts": facts.strip(),
        "rules_breached": missed.clause,
    }
