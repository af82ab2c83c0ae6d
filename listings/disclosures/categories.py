from django.db import models
from django.utils.translation import gettext_lazy as _


class Category(models.TextChoices):
    INSIDE_INFORMATION = "inside-information", _("Inside information")  # XB II 8.1
    ANNUAL_ACCOUNTS = "annual-accounts", _("Annual accounts and auditor's report")  # XB II 7.1
    CONSOLIDATED_ACCOUNTS = "consolidated-accounts", _("Consolidated accounts and auditor's report")
    NO_ACCOUNTS = "no-accounts", _("Statement that no accounts are required")
    REPORTING_LANGUAGE = "reporting-language", _("Reporting language")  # XB II 5.15
    INVESTOR_CONTACT = "investor-contact", _("Investor contact")  # XB II 5.16
    CONTACT_CHANGE = "contact-change", _("Change of contact details")  # XB II 9.1
    RATE_FIXING = "rate-fixing", _("Floating rate")  # XB II 9.2
    PAYMENT = "payment", _("Repayment, amortisation or last coupon")  # XB II 9.3
    MISSED_PAYMENT = "missed-payment", _("Failure to pay")
    EXERCISE_OF_RIGHTS = "exercise-of-rights", _("Exercise of rights")  # XB II 9.4
    CHANGE_OF_RIGHTS = "change-of-rights", _("Change of rights")  # XB II 9.5
    OTHER_VENUE = "other-venue", _("Admission to another venue")  # XB II 9.6
    OTHER = "other", _("Other information")  # XB II 10.1
    INFORMATION_DOCUMENT = "information-document", _("Information document")
    SUPPLEMENT = "supplement", _("Supplement")
    FINAL_TERMS = "final-terms", _("Final terms")


DOCUMENTS = (Category.INFORMATION_DOCUMENT, Category.SUPPLEMENT, Category.FINAL_TERMS)
# Only an approved file may be published as a document (XB II 4.8), and a rate has its own form (9.2).
RESERVED = (*DOCUMENTS, Category.RATE_FIXING)
ACCOUNTS = (Category.ANNUAL_ACCOUNTS, Category.CONSOLIDATED_ACCOUNTS)
DATED = (*ACCOUNTS, Category.PAYMENT)
ABOUT_SECURITIES = (
    Category.PAYMENT,
    Category.MISSED_PAYMENT,
    Category.EXERCISE_OF_RIGHTS,
    Category.CHANGE_OF_RIGHTS,
    Category.OTHER_VENUE,
)
