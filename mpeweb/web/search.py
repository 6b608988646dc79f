"""Search that ignores case, accents, spaces and punctuation, so that an ID is found however it is typed."""

import re
import unicodedata

from django.db.models import Q

MAX_WORDS = 8

_LABEL = re.compile(r"^\W*(?:contains\W+)?(?:fcc\W*id|ic(?:\W*(?:id|no|number))?\b)\W*(?=\w)", re.IGNORECASE)
_NOT_ALPHANUMERIC = re.compile(r"[\W_]+")


def squash(text: str) -> str:
    """Letters and digits only. The letter O and zero, which labels confuse, are made the same."""
    return _NOT_ALPHANUMERIC.sub("", unicodedata.normalize("NFKD", text).casefold()).replace("o", "0")


def search_key(*texts: str) -> str:
    return " ".join(filter(None, map(squash, texts)))


def words(query: str) -> list[str]:
    return [word for word in map(squash, _LABEL.sub("", query[:200]).split()) if word][:MAX_WORDS]


def matching(query: str) -> Q:
    """Rows whose `search_key` holds every word."""
    return Q(*(("search_key__contains", word) for word in words(query)))
