import json
import secrets

from django.conf import settings
from django.db import transaction

from exchange.accounts import tokens
from exchange.accounts.models import User
from exchange.audit import log as audit
from exchange.config.home import write_private
from exchange.config.sandbox.cast import ACCOUNTS, Account

TOKEN_NAME = "Sandbox login"


def load() -> list[dict[str, str]]:
    logins: list[dict[str, str]] = json.loads(settings.HOME.logins.read_text(encoding="utf-8"))
    return logins


def ensure() -> None:
    """Deleting the file is the way to get new passwords and tokens."""
    if not settings.HOME.logins.exists():
        with transaction.atomic():
            logins = [_new_login(account) for account in ACCOUNTS if account.has_login]
        write_private(settings.HOME.logins, json.dumps(logins, indent=2, ensure_ascii=False))


def _new_login(account: Account) -> dict[str, str]:
    user, password = User.objects.get(email=account.email), secrets.token_hex(8)
    user.set_password(password)
    user.save()
    audit.record("user.password-reset", user, by=None)
    for token in user.tokens.filter(name=TOKEN_NAME):
        tokens.revoke_token(token, by=user)
    return {
        "role": account.roles[0].value,
        "firm": ", ".join(dict.fromkeys(grant.firm.name for grant in user.held)),
        "username": account.email,
        "password": password,
        "api_token": tokens.issue_token(user=user, name=TOKEN_NAME),
    }
