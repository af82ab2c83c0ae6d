"""Messages of django-allauth that our catalogue overrides: its Hungarian is informal, and ours formal."""

from django.utils.translation import gettext_noop

gettext_noop("You cannot remove your primary email address.")
gettext_noop("Please type your current password.")
gettext_noop("Too many failed login attempts. Try again later.")
gettext_noop("Be patient, you are sending too many requests.")
gettext_noop("Forgot your password?")
gettext_noop("Please reauthenticate to safeguard your account.")
gettext_noop(
    "You are receiving this email because you or someone else tried to signup for an\naccount using "
    "email address:\n\n%(email)s\n\nHowever, an account using that email address already exists.  In "
    "case you have\nforgotten about this, please use the password forgotten procedure to recover\nyour "
    "account:\n\n%(password_reset_url)s"
)
gettext_noop("Hello from %(site_name)s!")
gettext_noop("Thank you for using %(site_name)s!\n%(site_domain)s")
gettext_noop(
    "You're receiving this email because user %(user_display)s has given your email address to "
    "register an account on %(site_domain)s."
)
gettext_noop("To confirm this is correct, go to %(activate_url)s")
gettext_noop("Please Confirm Your Email Address")
gettext_noop("This mail can be safely ignored if you did not initiate this action.")
gettext_noop(
    "You're receiving this email because you or someone else has requested a password reset for your "
    "user account.\nIt can be safely ignored if you did not request a password reset. Click the link "
    "below to reset your password."
)
gettext_noop(
    "You are receiving this email because you, or someone else, tried to access an account with "
    "email %(email)s. However, we do not have any record of such an account in our database."
)
gettext_noop("If it was you, you can sign up for an account using the link below.")
gettext_noop("Your email address is still pending verification.")
gettext_noop(
    'Please confirm that <a href="mailto:%(email)s">%(email)s</a> is an email address for user '
    "%(user_display)s."
)
gettext_noop("Unable to confirm %(email)s because it is already confirmed by a different account.")
gettext_noop(
    'This email confirmation link expired or is invalid. Please <a href="%(email_url)s">issue a new '
    "email confirmation request</a>."
)
gettext_noop("Are you sure you want to sign out?")
gettext_noop("Confirmation email sent to %(email)s.")
gettext_noop("You have confirmed %(email)s.")
gettext_noop("You have signed out.")
gettext_noop(
    "Forgotten your password? Enter your email address below, and we'll send you an email allowing "
    "you to reset it."
)
gettext_noop("Please contact us if you have any trouble resetting your password.")
gettext_noop(
    "We have sent you an email. If you have not received it please check your spam folder. Otherwise "
    "contact us if you do not receive it in a few minutes."
)
gettext_noop(
    "The password reset link was invalid, possibly because it has already been used.  Please request "
    'a <a href="%(passwd_reset_url)s">new password reset</a>.'
)
gettext_noop("Your password is now changed.")
gettext_noop("Enter your password:")
gettext_noop("You are already logged in as %(user_display)s.")
