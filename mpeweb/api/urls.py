from django.urls import include, path

from mpeweb.accounts.access import PUBLIC, audience, patterns_of
from mpeweb.api import docs, v1

_patterns, _app_name, _namespace = v1.api.urls
for _pattern in patterns_of(_patterns):
    if _pattern.name in ("api-root", "openapi-json"):
        audience(get=PUBLIC)(_pattern.callback)
    elif _pattern.name in v1.AUDIENCES:
        _get, _post = (v1.AUDIENCES[_pattern.name].get(method, frozenset()) for method in ("get", "post"))
        audience(get=_get, post=_post, by_token=True)(_pattern.callback)

urlpatterns = [
    path("v1/docs", docs.page, name="api-docs"),
    path("v1/", include((_patterns, _app_name), _namespace)),
]
