"""Files as responses. Nothing that a user uploaded is ever shown as a page."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from django.http import HttpResponse
from django.utils.http import content_disposition_header

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"


def safe_name(name: str) -> str:
    """A file name with no path, quote or control character in it."""
    return re.sub(r"[^\w.+ -]+", "-", name).strip(" .-")[-120:] or "file"


def download(content: bytes | str, name: str, content_type: str = "application/octet-stream") -> HttpResponse:
    response = HttpResponse(content, content_type=content_type)
    response["Content-Disposition"] = content_disposition_header(True, safe_name(name)) or "attachment"
    response["Content-Security-Policy"] = "default-src 'none'; sandbox"
    return response


def own_pdf(content: bytes, name: str, *, inline: bool) -> HttpResponse:
    """A PDF that this application rendered, which the browser may therefore show."""
    response = download(content, name, "application/pdf")
    if inline:
        response["Content-Disposition"] = content_disposition_header(False, safe_name(name)) or "inline"
        response["Content-Security-Policy"] = "script-src 'none'; frame-ancestors 'none'"
    return response


def csv_download(rows: Iterable[Sequence[object]], name: str) -> HttpResponse:
    """UTF-8 with a byte-order mark, for Excel. Text that would run as a formula gets an apostrophe."""
    text = io.StringIO()
    csv.writer(text).writerows([_inert(cell) for cell in row] for row in rows)
    return download(text.getvalue().encode("utf-8-sig"), name, "text/csv; charset=utf-8")


def _inert(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and re.match(r"'*\s*[=+\-@]|'*[\t\r]", cell) else cell
