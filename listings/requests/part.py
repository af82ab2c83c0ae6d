from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.accounts.roles import Role
from exchange.api.base import viewset
from exchange.parts import Panel, Part
from listings.requests import api, views
from listings.requests.models import FormKind

PART = Part(
    name="requests",
    pages=[
        path("requests/", views.draft_list, name="request-drafts"),
        *(path(f"requests/new/{kind}/", views.start, {"kind": kind}, f"request-{kind}") for kind in FormKind),
        path("requests/<slug:key>/", views.resume, name="request-draft"),
        path("requests/<slug:key>/form.pdf", views.print_form, name="request-printout"),
        path("requests/<slug:key>/discard/", views.discard, name="request-discard"),
        path("requests/<slug:key>/files/<slug:token>/", views.draft_file, name="request-file"),
        path("requests/<slug:key>/pages/<slug:page_key>/", views.edit, name="request-page"),
    ],
    api=[
        *viewset("requests", api.Drafts, "api-request"),
        path("public/request-forms/<slug:form>/", api.FormRows.as_view()),
    ],
    work_menu={"request-drafts": _("Requests")},
    panels=[Panel([Role.ISSUER], "requests/drafts.html", views.open_drafts)],
)
