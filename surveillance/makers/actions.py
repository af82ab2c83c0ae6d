"""What people do about market making, as a table. The pages, links and API routes all come from it."""

from collections.abc import Callable
from dataclasses import dataclass

from django.db.models import Model
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrPromise

from exchange.accounts.models import User
from exchange.accounts.roles import Role
from exchange.cases.forms import StepForm
from surveillance.makers import agreements, excuses, forms, reviews
from surveillance.makers.access import REPORTERS, SUPERVISOR, members_of


@dataclass(frozen=True)
class Action:
    label: StrPromise
    guidance: StrPromise
    service: Callable[..., Model]
    form: type[StepForm]
    for_staff: bool = False
    at_member: tuple[Role, ...] = ()

    def is_open_to(self, user: object) -> bool:
        return isinstance(user, User) and (
            (self.for_staff and user.holds(SUPERVISOR)) or members_of(user, *self.at_member).exists()
        )


ON_AGREEMENTS = {
    "add-security": Action(
        _("Give notice of a security"),
        _("Under a signed agreement it counts from today (MM 2.2.6). If you have none, this asks for one."),
        agreements.add_security,
        forms.AddForm,
        at_member=(Role.FIRM_ADMINISTRATOR,),
    ),
    "drop-security": Action(
        _("Drop a security"),
        _("Dropping the last one ends the agreement (MM 2.2.4)."),
        agreements.drop_security,
        forms.DropForm,
        at_member=(Role.FIRM_ADMINISTRATOR,),
    ),
    "sign": Action(
        _("Record a signed agreement"),
        _("The member may then quote. Its name is published, and the authority is told (MM 2.2.7, 2.2.8)."),
        agreements.sign,
        forms.SignForm,
        for_staff=True,
    ),
    "terminate": Action(
        _("Terminate or decline an agreement"),
        _("It takes effect at once (MM 3.1.2), and the member reads your reason. Its last quotes stand."),
        agreements.terminate,
        forms.TerminateForm,
        for_staff=True,
    ),
}
ON_EXCUSES = {
    "declare": Action(
        _("Declare exceptional circumstances"),
        _("The members are told and a resolution is drafted (MM 2.4.2). Sent reports are corrected."),
        excuses.declare,
        forms.DeclareForm,
        for_staff=True,
    ),
    "report-trouble": Action(
        _("Report trouble"),
        _("Publish it on your website first. The time is excused only once you give its end (MM 2.4.3)."),
        excuses.report_trouble,
        forms.TroubleForm,
        at_member=REPORTERS,
    ),
    "end-period": Action(
        _("End a period"),
        _("The duty to quote returns. A market maker also publishes the end on its website (MM 2.4.3)."),
        excuses.end_excuse,
        forms.EndForm,
        for_staff=True,
        at_member=REPORTERS,
    ),
    "strike-out": Action(
        _("Strike out a period"),
        _("Its time then counts as ordinary trading (MM 2.4.3)."),
        excuses.withdraw,
        forms.WithdrawForm,
        for_staff=True,
    ),
}
ON_REVIEWS = {
    "record-review": Action(
        _("Record a yearly review"),
        _("This changes no value: a new one needs a resolution."),
        reviews.record_review,
        forms.ReviewForm,
        for_staff=True,
    ),
}
ACTIONS = ON_AGREEMENTS | ON_EXCUSES | ON_REVIEWS
