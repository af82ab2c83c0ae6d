from django.urls import path

from exchange.api.base import viewset
from exchange.parts import Panel, Part
from surveillance.daily import api, jobs, views
from surveillance.daily.review import ALERTED

PART = Part(
    name="daily-review",
    pages=[
        path("daily-reviews/", views.review_list, name="day-reviews"),
        path("daily-reviews/again/", views.review_page, name="review-day"),
    ],
    api=viewset("daily-reviews", api.DayReviews, "api-day-review"),
    panels=[Panel(ALERTED, "daily/desk.html", views.failures_panel, urgent=True)],
    subscribers={"day.closed": jobs.day_closed, "day.review-wanted": jobs.review_due_days},
    jobs={jobs.review_due_days: 60},
)
