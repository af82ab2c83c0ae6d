from django.db import DatabaseError, connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from exchange.markets.market import Market
from exchange.redis_client import redis_answers
from exchange.web.access import public
from trading.host.client import engine_is_up


@public
@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    parts = {
        "database": _database_answers(),
        "queue": redis_answers(),
        "engine": all(map(engine_is_up, Market)),
    }
    return JsonResponse(parts, status=200 if all(parts.values()) else 503)


def _database_answers() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return False
    return True
