import uuid
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from exchange.accounts.models import User
from exchange.files.fields import PdfField
from exchange.web.forms import DayField, Form, LongTextField


class StepForm(Form):
    """Its fields are the keyword arguments of the step's service."""

    def __init__(self, *args: Any, user: User, case: Any = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        self.case = case
        self.prepare()

    def prepare(self) -> None:
        """Fit choices and initial values to `self.user` and `self.case`."""

    def arguments(self) -> dict[str, Any]:
        """Asked outside the step's transaction, so it may refuse on a check that no rollback must undo."""
        return self.cleaned_data

    def limit_choices(self, name: str, choices: Any) -> None:
        """Offer just these objects, and choose the only one if there is no choice to make."""
        field = self.fields[name]
        assert isinstance(field, forms.ModelChoiceField)
        field.queryset = choices
        if len(choices) == 1:
            field.initial, field.empty_label = choices[0], None


class Guard(forms.Form):
    """Hidden beside a step's form, to recognise one that is sent twice or has gone stale."""

    submission = forms.UUIDField(
        required=False,
        initial=uuid.uuid4,
        widget=forms.HiddenInput,
        help_text=_("Any new UUID. Sent again, it returns the case that it opened."),
    )
    seen = forms.IntegerField(
        required=False,
        widget=forms.HiddenInput,
        help_text=_("The length of the timeline as you last read it. If it has grown, the step is refused."),
    )

    previewed = forms.CharField(
        required=False,
        widget=forms.HiddenInput,
        help_text=_("The digest of the letter's preview. If the letter differs, the step is refused."),
    )

    def read(self, name: str) -> Any:
        return self.cleaned_data[name] if self.is_valid() else None


class NoteForm(StepForm):
    note = LongTextField(label=_("Note"))


class ReasonsForm(StepForm):
    reasons = LongTextField(label=_("Reasons"), help_text=_("These go into the resolution word for word."))


class RemarkForm(StepForm):
    text = LongTextField(label=_("Text"))
    attachment = PdfField(label=_("Attachment"), required=False)


class QuestionForm(RemarkForm):
    due = DayField(
        label=_("Answer by"),
        required=False,
        help_text=_("Leave it empty to allow the period of the rules (XB II 6.2)."),
    )


class MessageForm(QuestionForm):
    wants_answer = forms.BooleanField(label=_("Ask for an answer"), required=False)

    field_order = ["text", "attachment", "wants_answer"]

    def prepare(self) -> None:
        if not self.user.is_staff:
            del self.fields["wants_answer"], self.fields["due"]


class AssignmentForm(StepForm):
    to = forms.ModelChoiceField(
        User.objects.all(), label=_("Assignee"), required=False, empty_label=_("Nobody")
    )
    holder = forms.IntegerField(
        required=False,
        widget=forms.HiddenInput,
        help_text=_("The assignee as you last read it. If someone else has the case, this is refused."),
    )
