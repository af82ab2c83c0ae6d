from collections.abc import Iterable, Sequence
from tempfile import TemporaryFile

from django.conf import settings
from django.core.exceptions import BadRequest
from django.http import FileResponse, HttpResponseBase, StreamingHttpResponse
from django.utils.functional import Promise
from django.utils.http import content_disposition_header
from django.utils.translation import get_language

from exchange.tables.csv_writer import write_csv
from exchange.tables.values import Value
from exchange.tables.xlsx_writer import write_xlsx

_CSV = "text/csv; charset=utf-8"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def table_response(
    *,
    name: str | Promise,
    header: Sequence[Value],
    rows: Iterable[Iterable[Value]],
    format: str,  # noqa: A002
) -> HttpResponseBase:
    """A download in the active language. `name` has no extension; `format` may come from the URL."""
    if format == "csv":
        language = get_language() or settings.LANGUAGE_CODE
        response = StreamingHttpResponse(write_csv(header, rows, language=language), content_type=_CSV)
    elif format == "xlsx":
        file = TemporaryFile()  # noqa: SIM115 - the response closes it
        write_xlsx(header, rows, file)
        file.seek(0)
        response = FileResponse(file, content_type=XLSX)
    else:
        raise BadRequest(f"Unknown table format {format!r}.")
    filename = "".join(
        char if char.isprintable() and char not in "/\\" else "-" for char in f"{name}.{format}"
    )
    response["Content-Disposition"] = content_disposition_header(True, filename) or "attachment"
    return response
