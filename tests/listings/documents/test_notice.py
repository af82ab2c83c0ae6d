from exchange.cases.models import CaseLetter
from tests.support.information_documents import filed_document


def test_deficiency_notice_says_what_it_is_and_what_follows(office, cast):
    filed_document(office).take(cast.officer, "ask-for-cure", defects="No auditor.", due="2026-03-17")
    letter = CaseLetter.objects.get().html
    assert "<h1>Deficiency notice: Alfa 2031</h1>" in letter
    assert "No auditor." in letter
    assert "may be refused" in letter
