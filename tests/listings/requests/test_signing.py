import hashlib
import io
from datetime import UTC, datetime

import pytest
from asn1crypto import keys as asn1_keys
from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import signers
from pyhanko_certvalidator.registry import SimpleCertificateStore

from exchange.mail.models import Mail
from exchange.outbox.messages import deliver_due
from tests.support.cases import Run
from tests.support.documents import pdf_bytes, pdf_text, upload
from tests.support.requests import FILE, general_form


def self_signed(content):
    key, der = ec.generate_private_key(ec.SECP256R1()), serialization.Encoding.DER
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Test signer")])
    years = datetime(2020, 1, 1, tzinfo=UTC), datetime(2040, 1, 1, tzinfo=UTC)
    certificate = x509.CertificateBuilder(name, name, key.public_key(), 1, *years).sign(key, hashes.SHA256())
    secret = key.private_bytes(der, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    signer = signers.SimpleSigner(
        asn1_x509.Certificate.load(certificate.public_bytes(der)),
        asn1_keys.PrivateKeyInfo.load(secret),
        SimpleCertificateStore(),
    )
    writer = IncrementalPdfFileWriter(io.BytesIO(content))
    return signers.sign_pdf(writer, signers.PdfSignatureMetadata(field_name="Issuer"), signer).getvalue()


def extended(content):
    writer, result = IncrementalPdfFileWriter(io.BytesIO(content)), io.BytesIO()
    writer.update_root()
    writer.write(result)
    return result.getvalue()


def printed(draft):
    return draft.client.get(f"{draft.route}printout/").getvalue()


@pytest.mark.parametrize(
    ("make", "verdict", "shown"),
    [
        (lambda pdf: pdf, "none", "No electronic signature"),
        (self_signed, "intact", "Electronic signature intact"),
        (lambda pdf: self_signed(pdf).replace(b"%PDF-1.7", b"%PDF-1.6", 1), "broken", "signature broken"),
        (lambda pdf: extended(self_signed(pdf)), "extended", "Changed after it was signed"),
    ],
)
def test_staff_see_whether_a_signature_is_intact(office, cast, api, browse, make, verdict, shown):
    case = office.filing(signed_form=upload(make(pdf_bytes())))
    attachments = api(cast.officer).get(f"/api/v1/filings/{case.reference}/").json()["attachments"]
    assert {each["row"]: each["signature"] for each in attachments}["signed_form"] == verdict
    page = browse(cast.officer).get(case.page).text
    assert shown in page
    assert "is not checked" in page


def test_printout_has_the_answers_the_struck_rows_and_the_hashes(office):
    text = pdf_text(printed(office.draft(general_form())))
    assert all(part in text for part in ("ALFA 2031", "Total face value 50,000,000", "Fax Not applicable"))
    assert hashlib.sha256(pdf_bytes()).hexdigest() in text.replace(" ", "")


def test_signed_printout_of_older_answers_is_noticed_even_after_a_new_print(office):
    draft = office.draft(general_form())
    old = self_signed(printed(draft))
    new = printed(draft.fill({"quantity": "600"}))
    assert draft.fill({"signed_form": upload(old)}).findings() == {"signed_form": ("error", "XB II 5.2")}
    assert draft.fill({"signed_form": upload(new)}).findings() == {}


def test_scan_stands_for_the_last_printout(office, cast, browse):
    draft = office.draft(general_form())
    printed(draft)
    draft.fill({"quantity": "600"})
    assert (
        "changed since the form was last printed"
        in browse(cast.issuer).get(f"{draft.page}pages/signature/").text
    )
    assert list(draft.fill({"signed_form": FILE}).findings()) == ["signed_form"]


def test_receipt_has_the_time_and_hashes_on_its_page_in_its_pdf_and_by_mail(office, cast, api, browse):
    case = Run(office, office.attempt_filing())
    deliver_due()
    path = f"/filings/{case.reference}/1/receipt/"
    for text in (
        browse(cast.issuer).get(path).text,
        pdf_text(api(cast.issuer).get(f"/api/v1{path}").getvalue()),
        Mail.objects.get(to=cast.issuer.email).body,
    ):
        assert "10:00:00 CET" in text
        assert hashlib.sha256(pdf_bytes()).hexdigest() in text.replace(" ", "")
    assert browse(cast.other_issuer).get(path).status_code == 404
