"""Bad input, described by its place and its cause."""

import difflib
import json
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from mpeweb.exposure import inputs

MAX_PROBLEMS_SHOWN = 5

_KNOWN_FIELDS = sorted(
    {
        field
        for value in (inputs.Evaluation, inputs.Radio, inputs.Mode, inputs.Device, inputs.Module, inputs.Grant)
        for field in value.model_fields
    }
)
_CAUSES = {
    "missing": "is missing",
    "finite_number": "must be a finite number, not {input}",
    "float_type": "must be a number, not {input}",
    "string_type": "must be text in quotes, not {input}",
    "string_unicode": "is not valid Unicode text",
    "bool_type": "must be true or false, not {input}",
    "tuple_type": "must be a list, not {input}",
    "model_type": "must be an object with named fields, not {input}",
    "literal_error": "must be {expected}, not {input}",
    "less_than_equal": "must be at most {le:g}, not {input}",
    "greater_than_equal": "must be at least {ge:g}, not {input}",
    "too_short": "must not be empty",
    "too_long": "has too many entries: the limit is {max_length:,}",
    "string_too_long": "is too long: the limit is {max_length:,} characters",
}


class InputError(ValueError):
    """The input cannot be evaluated. The message is fit to show to the person who wrote it."""


def describe(error: ValidationError, document: object) -> str:
    """One message for the problems that pydantic found in a document."""
    found = error.errors(include_url=False)
    # A list whose only entry is bad is also reported as empty, which would mislead.
    problems = [item for item in found if item["type"] != "too_short" or not item["input"]]
    messages = [_problem(item, document) for item in problems[:MAX_PROBLEMS_SHOWN]]
    if len(problems) > MAX_PROBLEMS_SHOWN:
        messages.append(f"and {len(problems) - MAX_PROBLEMS_SHOWN:,} more")
    return "; ".join(messages)


def cause(error: ErrorDetails) -> str:
    """Why a value was refused, without its place."""
    kind, context, value = error["type"], error.get("ctx", {}), error["input"]
    if kind == "value_error":
        return str(context["error"])
    if kind == "extra_forbidden":
        field = str(error["loc"][-1])
        close = [name for name in difflib.get_close_matches(field[:60], _KNOWN_FIELDS, n=1) if name != field]
        return "unknown field" + (f" (did you mean {close[0]}?)" if close else "")
    if kind == "greater_than_equal" and context["ge"] > 0 and value <= 0:
        return f"must be more than 0, not {_shown(value)}"
    return _CAUSES[kind].format(input=_shown(value), **context) if kind in _CAUSES else error["msg"]


def _problem(error: ErrorDetails, document: object) -> str:
    place = _place(error["loc"], document)
    return f"{place}: {cause(error)}" if place else cause(error)


def _place(location: tuple[int | str, ...], node: Any) -> str:
    """Turns ("radios", 0, "modes", 1, "low_mhz") into: radio "Cellular", mode "LTE 12", low_mhz."""
    parts: list[str] = []
    for step in location:
        try:
            node = node[step]
        except (KeyError, IndexError, TypeError):
            node = None
        if isinstance(step, str):
            parts.append(ascii(step[:60])[1:-1] if not step.isprintable() else step[:60])
        elif parts and parts[-1] in ("radios", "modes"):
            name = node.get("name") if isinstance(node, dict) else None
            parts[-1] = f"{parts[-1][:-1]} {_shown(name) if name and isinstance(name, str) else step + 1}"
        else:
            parts.append(f"entry {step + 1}")
    return ", ".join(parts)


def _shown(value: object) -> str:
    if isinstance(value, dict | list):
        return "a list" if isinstance(value, list) else "an object"
    text = json.dumps(value, ensure_ascii=False, default=str).encode(errors="replace").decode()
    return text if len(text) <= 60 else text[:59] + "…"
