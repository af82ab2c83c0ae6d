from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.parts import Part
from listings.disclosures import views

PART = Part(
    name="disclosures",
    pages=[
        path("disclosures/", views.disclosure_list, name="disclosures"),
        path("disclosures/<int:pk>/file/", views.disclosure_file, name="disclosure-file"),
    ],
    api=[path("public/disclosures/", views.PublicDisclosures.as_view())],
    public_menu={"disclosures": _("Disclosures")},
)
