from django.urls import path
from rest_framework.routers import SimpleRouter

from listings.disclosures import views as disclosures
from listings.securities.api import PublicSecurities

pages = [
    path("disclosures/", disclosures.disclosure_list, name="disclosures"),
    path("disclosures/<int:pk>/file/", disclosures.disclosure_file, name="disclosure-file"),
]

router = SimpleRouter()
router.register("public/securities", PublicSecurities, "api-security")

api = [
    path("public/disclosures/", disclosures.PublicDisclosures.as_view()),
    *router.urls,
]
