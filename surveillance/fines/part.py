from django.urls import path

from exchange.api.base import viewset
from exchange.parts import Part
from surveillance.fines import api, escalation, services, views

PART = Part(
    name="fines",
    pages=[path("fines/<int:pk>/receipt/", views.record_receipt, name="fine-receipt")],
    api=viewset("fines", api.Fines, "api-fine"),
    subscribers={"claim.settled": services.announce_paid, "claim.reopened": services.announce_reopened},
    jobs={escalation.escalate_unpaid_fines: 60},
)
