from typing import Any

from django import forms
from django.db.models import QuerySet

from listings.documents.models import InformationDocument


class DocumentField(forms.ChoiceField):
    """Chooses a document by its reference, because a key would tell how many confidential cases there are."""

    def clean(self, value: Any) -> InformationDocument | None:
        reference = super().clean(value)
        return InformationDocument.objects.get(reference=reference) if reference else None


def offer_documents(field: forms.Field, documents: QuerySet[InformationDocument]) -> None:
    assert isinstance(field, DocumentField)
    field.choices = [(each.reference, f"{each} ({each.party})") for each in documents.select_related("party")]
