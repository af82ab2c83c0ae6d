from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.web.access import SignedInRequest, requires
from exchange.web.forms import DayField, Form, LineField, ShowRefusals, posted
from surveillance.fines import services
from surveillance.fines.models import Fine


class ReceiptForm(Form):
    day = DayField(
        label=_("Resolution received on"), help_text=_("The time to pay runs from this day (XB II 16.4).")
    )
    reason = LineField(label=_("How this is known"), max_length=300)


@requires(Role.SURVEILLANCE_OFFICER)
def record_receipt(request: SignedInRequest, pk: int) -> HttpResponseBase:
    fine, form = get_object_or_404(Fine, pk=pk), ReceiptForm(*posted(request))
    if form.is_valid():
        with ShowRefusals(form):
            services.record_receipt(fine, by=request.user, **form.cleaned_data)
            messages.success(request, _("The due day now runs from that receipt."))
            return redirect(fine.case)
    return render(request, "form_page.html", {"form": form, "title": _("Correct the day of receipt")})
