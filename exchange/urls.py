from django.urls import include, path
from django.views.i18n import set_language
from rest_framework.routers import SimpleRouter

from exchange.accounts import api as accounts_api
from exchange.accounts import views as accounts
from exchange.api.views import Time
from exchange.audit.views import audit_log
from exchange.calendar import views as calendar
from exchange.cases import api as cases_api
from exchange.cases import views as cases
from exchange.markets import views as markets
from exchange.resolutions import views as resolutions
from exchange.web.access import public
from exchange.web.live import public_events

pages = [
    path("accounts/", include("allauth.account.urls")),
    path("account/", accounts.account, name="account"),
    path("account/tokens/<int:pk>/revoke/", accounts.revoke_token, name="revoke-token"),
    path("firms/", accounts.firm_list, name="firms"),
    path("firms/new/", accounts.enrol_firm, name="enrol-firm"),
    path("firms/<int:pk>/", accounts.firm_page, name="firm"),
    path("firms/<int:pk>/language/", accounts.change_language, name="firm-language"),
    path("firms/roles/<int:pk>/revoke/", accounts.revoke_role, name="revoke-role"),
    path("firms/invitations/<int:pk>/withdraw/", accounts.withdraw_invitation, name="withdraw-invitation"),
    path("invitations/<slug:secret>/", accounts.accept_invitation, name="invitation"),
    path("audit/", audit_log, name="audit"),
    path("cases/", cases.case_list, name="cases"),
    path("cases/new/<slug:key>/", cases.open_page, name="open-case"),
    path("cases/<slug:reference>/", cases.case_page, name="case"),
    path("cases/<slug:reference>/files/<int:pk>/", cases.case_file, name="case-file"),
    path("cases/<slug:reference>/<slug:key>/", cases.step_page, name="case-step"),
    path("resolutions/", resolutions.register, name="resolutions"),
    path("resolutions/<slug:slug>/", resolutions.resolution_page, name="resolution"),
    path("resolutions/<slug:slug>.pdf", resolutions.resolution_pdf, name="resolution-pdf"),
    path("rules/", markets.rules_page, name="rules"),
    path("rules/calendar/", calendar.declare, name="declare-day"),
    path("live/public/", public_events, name="live-public"),
    path("language/", public(set_language), name="set-language"),
]

router = SimpleRouter()
router.register("tokens", accounts_api.Tokens, "api-token")
router.register("firms", accounts_api.Firms, "api-firm")
router.register("roles", accounts_api.Grants, "api-role")
router.register("invitations", accounts_api.Invitations, "api-invitation")
router.register("cases", cases_api.Cases, "api-case")

api = [
    path("public/time/", Time.as_view()),
    path("public/calendar/", calendar.PublicCalendar.as_view()),
    path("public/parameters/", markets.PublicParameters.as_view()),
    path("public/resolutions/", resolutions.PublicResolutions.as_view()),
    path("me/", accounts_api.Me.as_view()),
    path("calendar/", calendar.DeclareDay.as_view()),
    path("cases/<slug:reference>/files/<int:file>/", cases_api.CaseFile.as_view(), name="api-case-file"),
    *router.urls,
    *cases_api.step_routes(),
]
