from django.urls import path

from exchange.config.sandbox import views
from exchange.config.sandbox.api import Clock, Mailbox

pages = [
    path("sandbox/clock/", views.clock_page, name="sandbox-clock"),
    path("sandbox/mail/", views.mailbox, name="sandbox-mail"),
    path("sandbox/mail/<int:pk>/", views.letter, name="sandbox-letter"),
    path("sandbox/mail/<int:pk>/attachment/", views.attachment, name="sandbox-attachment"),
]

api = [
    path("sandbox/clock/", Clock.as_view()),
    path("sandbox/mail/", Mailbox.as_view()),
]
