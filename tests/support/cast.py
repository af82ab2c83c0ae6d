from functools import cached_property

from exchange.accounts import firms
from exchange.accounts.invitations import create_user
from exchange.accounts.roles import Role

PASSWORD = "a long test password"


def _staff(role):
    return cached_property(lambda cast: cast.person(role.value, firms.operator(), role))


class Cast:
    """One person for each role, made on first use. `person.firm` is the firm that they act for."""

    administrator = _staff(Role.ADMINISTRATOR)
    officer = _staff(Role.LISTING_OFFICER)
    supervisor = _staff(Role.MARKET_SUPERVISOR)
    surveillance = _staff(Role.SURVEILLANCE_OFFICER)
    signatory = _staff(Role.SIGNATORY)

    issuer = cached_property(lambda cast: cast.new_issuer("issuer"))
    other_issuer = cached_property(lambda cast: cast.new_issuer("other-issuer"))
    trader = cached_property(lambda cast: cast.new_trader("trader"))
    other_trader = cached_property(lambda cast: cast.new_trader("other-trader"))

    def person(self, handle, firm, *roles):
        user = create_user(email=f"{handle}@test.example", name=handle, password=PASSWORD)
        firms.grant_roles(user=user, firm=firm, roles=roles, by=None)
        user.firm = firm
        return user

    def new_issuer(self, handle, language="en"):
        firm = firms.create_firm(by=None, name=f"Firm of {handle}", language=language, is_issuer=True)
        return self.person(handle, firm, Role.ISSUER, Role.FIRM_ADMINISTRATOR)

    def new_trader(self, handle):
        firm = firms.create_firm(by=None, name=f"Firm of {handle}", is_investment_firm=True)
        return self.person(handle, firm, Role.TRADER, Role.FIRM_ADMINISTRATOR)
