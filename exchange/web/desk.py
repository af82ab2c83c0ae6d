"""Everyone's home page: what needs me, by when."""

from django.http import HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from exchange.cases.procedure import procedures
from exchange.parts import parts
from exchange.web.access import SignedInRequest, signed_in
from exchange.web.navigation import Link, Menu, open_links

ROWS = 25  # in one panel


@signed_in
def desk(request: SignedInRequest) -> HttpResponse:
    panels = [panel for part in parts() for panel in part.panels if request.user.holds(*panel.roles)]
    panels.sort(key=lambda panel: not panel.urgent)
    openings = [
        Link(procedure.opening.label, procedure.url_of(procedure.opening_key))
        for procedure in procedures().values()
        if request.user.holds(procedure.opening.by) and procedure.opening.offered(None)
    ]
    context = {
        "actions": Menu.of(
            [*openings, *open_links(request, (part.desk_actions for part in parts()))], room=4
        ),
        "panels": [render_to_string(panel.template, panel.context(request), request) for panel in panels],
        "stream": next((panel.stream for panel in panels if panel.stream), None),
    }
    return render(request, "desk.html", context)
