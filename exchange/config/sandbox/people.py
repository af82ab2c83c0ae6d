"""The cast as users and firms."""

from exchange.accounts import firms
from exchange.accounts.invitations import create_user
from exchange.accounts.models import Firm, User
from exchange.accounts.roles import Role
from exchange.config.sandbox.cast import ACCOUNTS, Account


class People(dict[str, User]):
    """By handle."""

    def enrol(self) -> None:
        for account in ACCOUNTS:
            self[account.handle] = user = create_user(email=account.email, name=account.name, password=None)
            for firm in [self.firm(handle) for handle in account.acts_for] or [_found(account)]:
                firms.grant_roles(user=user, firm=firm, roles=account.roles, by=None)

    def firm(self, handle: str) -> Firm:
        return self[handle].held[0].firm


def _found(account: Account) -> Firm:
    if not account.firm:
        return firms.operator()
    return firms.create_firm(
        by=None,
        name=account.firm,
        language=account.language,
        is_issuer=Role.ISSUER in account.roles,
        is_investment_firm=Role.TRADER in account.roles,
        is_data_vendor=Role.DATA_VENDOR in account.roles,
        is_authority=Role.AUTHORITY in account.roles,
    )
