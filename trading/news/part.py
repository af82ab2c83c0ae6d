from django.urls import path

from exchange.accounts.roles import Role
from exchange.api.base import viewset
from exchange.parts import Panel, Part
from trading.news import api, standing, views

PART = Part(
    name="news",
    pages=[path("member-news/", views.news_page, name="member-news")],
    api=viewset("member-news", api.MemberNews, "api-member-news"),
    panels=[Panel([Role.TRADER], "news/desk.html", views.latest_news, stream="live-members")],
    subscribers={
        "security.suspended": standing.announce_suspension,
        "security.resumed": standing.announce_resumption,
    },
)
