"""Log lines without the secrets that some addresses hold, and without a traceback for a mere refusal."""

import logging
import re

from django.core.exceptions import PermissionDenied

_SECRET_PATH = re.compile(r"(/setup/|/password/reset/key/|/verify/)[\w-]+")


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        if record.exc_info and isinstance(record.exc_info[1], PermissionDenied):
            record = logging.makeLogRecord({**vars(record), "exc_info": None, "exc_text": None})
        return _SECRET_PATH.sub(r"\1…", super().format(record))
