"""What can be done to one member without a case. Each gets a page and a route of the API."""

from collections.abc import Callable
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from exchange.accounts.roles import Role
from exchange.accounts.tokens import revoke_token
from trading.members import forms, limits, passwords, registers, traders


@dataclass(frozen=True)
class Action:
    label: StrOrPromise
    form: type[forms.MemberForm]
    service: Callable[..., None]  # takes the member, `by`, and the form's values
    by: Role = Role.FIRM_ADMINISTRATOR


STAFF = Role.MARKET_SUPERVISOR

ACTIONS = {
    "trader-rights": Action(_("Change a trader's rights"), forms.SeatForm, traders.seat_trader),
    "register-algorithm": Action(
        _("Register an algorithm"), forms.AlgorithmForm, registers.register_algorithm
    ),
    "withdraw-algorithm": Action(
        _("Withdraw an algorithm"), forms.AlgorithmWithdrawalForm, registers.withdraw
    ),
    "register-client": Action(
        _("Register a direct-access client"), forms.ClientForm, registers.register_client
    ),
    "withdraw-client": Action(_("Withdraw direct access"), forms.ClientWithdrawalForm, registers.withdraw),
    "revoke-token": Action(
        _("Revoke a token"), forms.TokenForm, lambda member, by, token: revoke_token(token, by=by)
    ),
    "agreed-password": Action(_("Set the agreed password"), forms.PasswordForm, passwords.set_password),
    "message-limit": Action(_("Set the message limit"), forms.MessageLimitForm, limits.limit_messages, STAFF),
    "suspend-login": Action(_("Suspend a login"), forms.LoginForm, traders.suspend_login, STAFF),
    "restore-login": Action(_("Restore a login"), forms.LoginForm, traders.restore_login, STAFF),
    "requested-rights": Action(
        _("Change a trader's rights on request"), forms.RequestedSeatForm, traders.seat_on_request, STAFF
    ),
}
