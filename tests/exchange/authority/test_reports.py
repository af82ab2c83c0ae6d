from exchange.authority.reports import mail_waiting_reports, tell_authority
from exchange.mail.models import Mail


def tell():
    tell_authority(by=None, subject="Suspension: ALFA", text="Trading & more.", clause="XB II 12.6")


def test_report_is_mailed_once(cast, settings):
    settings.AUTHORITY_EMAIL = "authority@test.example"
    tell()
    mail_waiting_reports()
    [mail] = Mail.objects.all()
    assert (mail.to, mail.subject) == ("authority@test.example", "Suspension: ALFA")
    assert "Trading & more." in mail.body


def test_report_waits_in_plain_sight_until_there_is_an_address(cast, browse, settings):
    settings.AUTHORITY_EMAIL = ""
    tell()
    staff = browse(cast.officer)
    assert "address is not set" in staff.get("/authority-reports/").text
    assert "1 report has not been mailed" in staff.get("/desk/").text
    settings.AUTHORITY_EMAIL = "authority@test.example"
    mail_waiting_reports()
    assert Mail.objects.count() == 1
    assert "not been mailed" not in staff.get("/desk/").text


def test_only_staff_read_reports(cast, browse, api):
    tell()
    assert browse(cast.issuer).get("/authority-reports/").status_code == 403
    found = [
        api(user).get("/api/v1/authority-reports/").json()["results"] for user in (cast.issuer, cast.officer)
    ]
    assert [len(reports) for reports in found] == [0, 1]
