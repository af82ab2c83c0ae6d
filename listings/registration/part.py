from django.urls import path

from exchange.parts import Part
from listings.registration import api, clearing, views
from listings.registration.procedure import PROCEDURES

PART = Part(
    name="registration",
    pages=[
        path("requests/<slug:key>/check/", views.check_page, name="request-check"),
        path("filings/<slug:reference>/cure/", views.cure_page, name="request-cure"),
        path("filings/<slug:reference>/<int:number>/", views.filed_form, name="filed-form"),
        path("filings/<slug:reference>/<int:number>/receipt/", views.receipt, name="filing-receipt"),
        path(
            "filings/<slug:reference>/<int:number>/receipt.pdf", views.receipt_file, name="filing-receipt-pdf"
        ),
    ],
    api=[
        path("requests/<slug:key>/check/", api.DraftCheck.as_view()),
        path("filings/<slug:reference>/", api.FilingDetail.as_view()),
        path("filings/<slug:reference>/<int:number>/receipt/", api.Receipt.as_view()),
    ],
    procedures=PROCEDURES,
    subscribers={
        "disclosure.published": clearing.after_disclosure,
        "security.amended": clearing.after_list_change,
        "calendar.changed": clearing.after_calendar_change,
    },
)
