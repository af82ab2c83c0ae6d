import django_filters
import django_tables2 as tables
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers

from exchange.api.base import Public
from exchange.files.storage import download
from exchange.web.access import public
from exchange.web.grids import Grid, MomentColumn, SearchFilter, grid_page
from listings.disclosures.models import Disclosure

PUBLISHED = Disclosure.objects.select_related("security__issuer", "file")


class DisclosureGrid(Grid):
    published_at = MomentColumn(_("Published"))
    issuer = tables.Column(_("Issuer"), accessor="security__issuer__name")
    ticker = tables.Column(_("Security"), accessor="security__ticker")
    category = tables.Column(_("Document"), linkify=True)


class DisclosureFilters(django_filters.FilterSet):
    q = SearchFilter("security__ticker", "security__isin", "security__issuer__name")


@public
def disclosure_list(request: HttpRequest) -> HttpResponseBase:
    return grid_page(
        request, PUBLISHED, title=_("Disclosures"), grid=DisclosureGrid, filters=DisclosureFilters
    )


@public
def disclosure_file(request: HttpRequest, pk: int) -> HttpResponseBase:
    return download(get_object_or_404(PUBLISHED, pk=pk).file)


class DisclosureSerializer(serializers.ModelSerializer[Disclosure]):
    isin = serializers.CharField(source="security.isin")
    url = serializers.CharField(source="get_absolute_url")
    sha256 = serializers.CharField(source="file.sha256")

    class Meta:
        model = Disclosure
        fields = ["isin", "category", "published_at", "url", "sha256"]


@extend_schema(tags=["public"])
class PublicDisclosures(Public, generics.ListAPIView[Disclosure]):
    """What issuers have published, newest first."""

    queryset = PUBLISHED
    serializer_class = DisclosureSerializer
    filterset_class = DisclosureFilters
