from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.web.access import SignedInRequest, allow
from exchange.web.forms import ShowRefusals, posted
from exchange.web.grids import Column, DayColumn, Grid, MomentColumn, NumberColumn, grid_page
from trading.shortcodes import forms, queries
from trading.shortcodes.access import KEEPERS, READERS, members_kept_by
from trading.shortcodes.imports import import_codes
from trading.shortcodes.models import ShortCodeGap
from trading.shortcodes.services import map_code

TODAYS_ROWS = 100


def _keeps(user: object) -> bool:
    return isinstance(user, User) and user.holds(*KEEPERS) and members_kept_by(user).exists()


for_keepers = allow(_keeps)
for_readers = allow(lambda user: isinstance(user, User) and (user.holds(*READERS) or _keeps(user)))


class ShortCodeGrid(Grid):
    member = Column(_("Member"), order_by="member__name")
    code = Column(_("Short code"))
    kind = Column(_("Kind"))
    identifier = Column(_("Identifier"))
    valid_from = DayColumn(_("Valid from"))
    entered_at = MomentColumn(_("Entered"))
    corrected_at = MomentColumn(_("Corrected"))


class GapGrid(Grid):
    day = DayColumn(_("Day"))
    member = Column(_("Member"), order_by="member__name")
    code = Column(_("Short code"))
    use = Column(_("Used for"))
    cause = Column(_("Cause"))
    count = NumberColumn(_("Times used"))
    closed_at = MomentColumn(_("Mapped late"))

    def render_code(self, record: ShortCodeGap) -> str:
        if record.closed_at or self.request.user.holds(*READERS):  # type: ignore[union-attr]
            return record.code
        return format_html('<a href="{}">{}</a>', _mapping_url(record), record.code)


def _mapping_url(gap: ShortCodeGap) -> str:
    query = urlencode({"member": str(gap.member_id), "code": gap.code, "valid_from": str(gap.day)})
    return f"{reverse('map-short-code')}?{query}"


@for_readers
def code_list(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request,
        queries.codes_for(request.user),
        title=_("Short codes"),
        grid=ShortCodeGrid,
        filters=forms.ShortCodeFilters,
        template="shortcodes/list.html",
        keeps=_keeps(request.user),
        lead=_("Each mapping holds until the code's next one. Only the member and surveillance see them."),
    )


@for_readers
def gap_list(request: SignedInRequest) -> HttpResponseBase:
    return grid_page(
        request,
        queries.listed_gaps_for(request.user),
        title=_("Daily lists of gaps"),
        grid=GapGrid,
        filters=forms.GapFilters,
        template="shortcodes/list.html",
        keeps=_keeps(request.user),
        lead=_("Short codes that were not mapped by the end of the day of their use (XB III 7.2.1)."),
    )


@for_readers
def today(request: SignedInRequest) -> HttpResponseBase:
    if not _keeps(request.user):
        return redirect("short-code-gaps")
    gaps = queries.todays_gaps_for(request.user)
    context = {
        "title": _("Short codes to map today"),
        "keeps": True,
        "gaps": [(gap, _mapping_url(gap)) for gap in gaps[:TODAYS_ROWS]],
        "unshown": len(gaps[TODAYS_ROWS:]),
        "earlier": queries.listed_gaps_for(request.user).filter(closed_at=None).count(),
    }
    return render(request, "shortcodes/today.html", context)


@for_keepers
def map_page(request: SignedInRequest) -> HttpResponseBase:
    form = forms.ShortCodeForm(*posted(request), user=request.user, initial=request.GET.dict())
    if form.is_valid():
        with ShowRefusals(form):
            map_code(by=request.user, **form.cleaned_data)
            messages.success(request, _("The short code is mapped."))
            return redirect("short-codes-today")
    return render(request, "form_page.html", {"form": form, "title": _("Map a short code")})


@for_keepers
def import_page(request: SignedInRequest) -> HttpResponseBase:
    form = forms.ShortCodeImportForm(*posted(request), user=request.user)
    if form.is_valid():
        with ShowRefusals(form):
            rows, changed = import_codes(by=request.user, **form.cleaned_data)
            done = _("Rows read: %(rows)d. New or corrected: %(changed)d.")
            messages.success(request, done % {"rows": rows, "changed": changed})
            return redirect("short-codes-today")
    return render(request, "form_page.html", {"form": form, "title": _("Upload short codes")})
