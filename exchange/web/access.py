"""Every page declares who may open it. One that does not is closed to all."""

from collections.abc import Callable
from http import HTTPStatus
from typing import Any, TypeVar

from django.contrib.auth.models import AnonymousUser
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin
from rest_framework.views import APIView

from exchange.accounts.models import User
from exchange.accounts.roles import Role

View = TypeVar("View", bound=Callable[..., Any])
Rule = Callable[[User | AnonymousUser], bool]


class SignedInRequest(HttpRequest):
    user: User


def allow(rule: Rule) -> Callable[[View], View]:
    def declare(view: View) -> View:
        vars(view)["access_rule"] = rule
        return view

    return declare


def public(view: View) -> View:
    return allow(lambda user: True)(view)


def signed_in(view: View) -> View:
    """For a view that itself narrows what it shows to the person's own objects."""
    return allow(lambda user: user.is_authenticated)(view)


def requires(*roles: Role) -> Callable[[View], View]:
    return allow(lambda user: isinstance(user, User) and user.holds(*roles))


def may_open(view: Callable[..., Any], user: User | AnonymousUser) -> bool:
    rule: Rule | None = getattr(view, "access_rule", None)
    return rule is not None and rule(user)


def guards_itself(view: Callable[..., Any]) -> bool:
    """API views deny by default through their permission classes, and allauth has checks of its own."""
    return issubclass(getattr(view, "cls", object), APIView) or view.__module__.startswith("allauth.")


class AccessMiddleware(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Callable[..., Any], *_: Any
    ) -> HttpResponseBase | None:
        if guards_itself(view) or may_open(view, request.user):
            return None
        if request.user.is_authenticated:
            raise PermissionDenied
        if request.method == "POST" and "HX-Request" in request.headers:
            return HttpResponse(
                status=HTTPStatus.UNAUTHORIZED
            )  # the page keeps its form, and says what to do
        return redirect_to_login(request.get_full_path())

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        if request.user.is_authenticated:
            add_never_cache_headers(response)
        return response
