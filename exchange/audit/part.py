from django.urls import path
from django.utils.translation import gettext_lazy as _

from exchange.audit.views import audit_log
from exchange.parts import Part

PART = Part(
    name="audit", pages=[path("audit/", audit_log, name="audit")], work_menu={"audit": _("Audit log")}
)
