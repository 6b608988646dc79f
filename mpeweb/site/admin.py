"""Django's admin, which serves only the limit tables."""

from collections.abc import Iterable

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, URLResolver, include, path

from mpeweb.accounts.access import ADMINS, audience
from mpeweb.evaluations.models import Evaluation
from mpeweb.evaluations.outcome import outcome_of
from mpeweb.evaluations.rulebook import stored_rulebook
from mpeweb.limits.admin import EditionAdmin
from mpeweb.limits.impact import Work
from mpeweb.limits.models import Edition
from mpeweb.reports.models import Report, State


def works() -> Iterable[Work]:
    rulebook = stored_rulebook()
    issued_only = Report.objects.exclude(evaluation__reports__issued_at=None).values("evaluation")
    for evaluation in (
        Evaluation.objects.filter(archived=False).exclude(pk__in=issued_only).select_related("device").iterator()
    ):
        if result := outcome_of(evaluation.sheet, rulebook).result:
            label = f"{evaluation.device}: {evaluation}"
            yield Work("Evaluation", label, evaluation.get_absolute_url(), result.evaluation, rulebook.editions)
    for report in Report.objects.filter(state=State.ISSUED).select_related("device", "submission").iterator(100):
        if report.submission:
            result = report.submission.snapshot.recomputed
            pinned = {edition.id: edition for edition in result.editions}
            yield Work(
                "Issued report", f"{report}: {report.device}", report.get_absolute_url(), result.evaluation, pinned
            )


@audience(get=ADMINS)
def _to_limit_tables(request: HttpRequest, app_label: str = "") -> HttpResponse:
    return redirect("admin:limits_edition_changelist")


class LimitsSite(admin.AdminSite):
    def get_urls(self) -> list[URLPattern | URLResolver]:
        return [
            path("", _to_limit_tables, name="index"),
            path("<slug:app_label>/", _to_limit_tables, name="app_list"),
            path("limits/edition/", include(self.get_model_admin(Edition).urls)),
        ]


site = LimitsSite(name="admin")
site.register(Edition, EditionAdmin, works=staticmethod(works))
