"""The API's reference page, drawn from its OpenAPI schema without any script."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from mpeweb.accounts.access import SIGNED_IN, Request, audience
from mpeweb.api.v1 import api


def _type_of(schema: dict[str, Any]) -> str:
    if "$ref" in schema:
        return str(schema["$ref"]).rpartition("/")[2]
    if "anyOf" in schema:
        return " or ".join(map(_type_of, schema["anyOf"]))
    return (
        f"list of {_type_of(schema['items'])}"
        if "items" in schema
        else str(schema.get("format") or schema.get("type", ""))
    )


def _content(part: dict[str, Any]) -> str:
    return next((_type_of(each["schema"]) for each in part.get("content", {}).values()), "")


@audience(get=SIGNED_IN)
def page(request: Request) -> HttpResponse:
    schema = api.get_openapi_schema()
    operations = [
        {
            "title": f"{method.upper()} {address}",
            "description": operation["description"],
            "parameters": [
                (each["name"], _type_of(each["schema"]), each["required"]) for each in operation["parameters"]
            ],
            "body": _content(operation.get("requestBody", {})),
            "responses": [(status, _content(response)) for status, response in operation["responses"].items()],
        }
        for address, methods in schema["paths"].items()
        for method, operation in methods.items()
    ]
    types = {
        name: [(field, _type_of(each), each.get("description", "")) for field, each in described["properties"].items()]
        for name, described in schema["components"]["schemas"].items()
    }
    return render(request, "api/docs.html", {"operations": operations, "types": types})
