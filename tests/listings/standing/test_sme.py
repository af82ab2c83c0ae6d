import pytest

from tests.support.securities import listed

pytestmark = pytest.mark.clause("XB VI 5.2")
ROUTE = "/api/v1/sme-share/"


@pytest.fixture(autouse=True)
def _two_issuers(cast, bond):
    listed("SECOND", issuer=cast.issuer.firm)
    listed("OTHER", issuer=cast.other_issuer.firm)


def test_year_is_the_mean_of_its_month_ends(cast, api, browse, travel):
    mark = {"issuer": cast.issuer.firm.pk, "since": "2026-03-31", "is_sme": True}
    assert api(cast.issuer).post(ROUTE, mark).status_code == 403
    browse(cast.officer).post("/listing-desk/sme-share/", mark)
    api(cast.officer).post(ROUTE, mark | {"since": "2026-12-31", "is_sme": False}, format="json")
    travel("2027-01-01 00:00")
    [year] = api(cast.officer).get(ROUTE).json()
    assert [month["share"] for month in year["months"]] == ["0", "0", *["50"] * 9, "0"]
    assert year["mean"] == "37.5"


@pytest.mark.parametrize(("moment", "ends"), [("2028-12-31 23:59", False), ("2029-01-01 00:00", True)])
def test_desk_warns_and_three_years_end_the_status(cast, browse, travel, moment, ends):
    travel(moment)
    desk = browse(cast.officer).get("/desk/").text
    assert "below 50%" in desk
    assert ("must ask the supervisory authority" in desk) == ends


def test_exactly_half_is_enough(cast, api, browse, travel):
    api(cast.officer).post(ROUTE, {"issuer": cast.issuer.firm.pk, "since": "2026-01-01", "is_sme": True})
    travel("2029-01-01 00:00")
    assert "below 50%" not in browse(cast.officer).get("/listing-desk/sme-share/").text
