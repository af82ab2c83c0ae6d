from tests.support.cases import succeeded


def making(floor, user, action, **fields):
    return floor.api(user).post(f"/api/v1/market-making/{action}/", fields, format="json")


def sign_agreement(floor, trader):
    """The trader's firm then makes a market in BOND."""
    succeeded(making(floor, trader, "add-security", security=floor.bond.isin))
    succeeded(making(floor, floor.cast.supervisor, "sign", member=trader.firm.pk, reference="MM-1"))
