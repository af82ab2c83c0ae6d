from django.urls import path

from exchange.parts import Part
from listings.issuers import views

PART = Part(
    name="issuers",
    pages=[path("issuers/<int:pk>/contacts/", views.contacts_page, name="issuer-contacts")],
    api=[path("issuers/<int:pk>/details/", views.Details.as_view())],
)
