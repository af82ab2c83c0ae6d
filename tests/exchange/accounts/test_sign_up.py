import re

from django.test import Client

from exchange.mail.models import Mail
from exchange.outbox.messages import deliver_due
from tests.support.cast import PASSWORD

FORM = {
    "company": "Új Zrt.",
    "name": "Officer",
    "language": "hu",
    "email": "New@test.example",
    "password1": PASSWORD,
}


def last_link(mailbox):
    deliver_due()
    return re.search(r"http://[^/]+(/accounts/\S+)", mailbox[-1].body)[1]


def signs_in(email, password):
    client = Client()
    client.post("/accounts/login/", {"login": email, "password": password})
    return client.get("/desk/").status_code == 200


def test_issuer_gets_in_only_after_confirming_its_address(cast, client, mailoutbox):
    client.post("/accounts/signup/", FORM)
    assert not signs_in("new@test.example", PASSWORD)
    client.post(last_link(mailoutbox))
    assert signs_in("new@test.example", PASSWORD)
    assert "Új Zrt." in client.get("/requests/new/general/").text


def test_second_sign_up_with_an_address_makes_no_second_firm(cast, client):
    issuer = cast.issuer
    client.post("/accounts/signup/", FORM | {"email": issuer.email})
    assert not type(issuer.firm).objects.filter(name=FORM["company"]).exists()


def test_reset_link_works_once_and_is_not_kept(cast, client, mailoutbox):
    client.post("/accounts/password/reset/", {"email": cast.issuer.email})
    link, new = last_link(mailoutbox), "another long password"
    client.post(client.get(link).url, {"password1": new, "password2": new})
    assert signs_in(cast.issuer.email, new)
    assert not signs_in(cast.issuer.email, PASSWORD)
    assert 'name="password1"' not in Client().get(link, follow=True).text
    assert not Mail.objects.filter(body__contains=link).exists()
