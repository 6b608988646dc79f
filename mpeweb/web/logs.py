"""Log lines without the secrets that some addresses hold."""

import logging
import re

_SECRET_PATH = re.compile(r"(/setup/|/password/reset/key/|/verify/)[\w-]+")


class Formatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return _SECRET_PATH.sub(r"\1…", super().format(record))
