"""What waits for a member of staff."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.db.models import Exists, OuterRef, Subquery

from mpeweb.accounts.models import Lab, Role, User
from mpeweb.reports.models import ChangeRequest, Comment, Rendering, Report, State

MAX_A_KIND = 25


@dataclass(frozen=True)
class Item:
    task: str
    report: Report
    detail: str = ""
    anchor: str = ""


def waiting_for(user: User, lab: Lab) -> Iterable[Item]:
    reports = Report.objects.select_related("device__customer", "replaces").order_by("id")
    if user.can_approve:
        in_review = reports.filter(state=State.IN_REVIEW)
        for report in (in_review if lab.one_person else in_review.exclude(evaluation__authors=user))[:MAX_A_KIND]:
            yield Item("Review", report)
    if not user.can_edit:
        return
    own = reports if user.is_admin else reports.filter(evaluation__authors=user)
    for report in own.filter(state=State.DRAFT, evaluation__archived=False).exclude(remark="")[:MAX_A_KIND]:
        yield Item("Rework", report, report.remark)
    for report in own.filter(state=State.APPROVED)[:MAX_A_KIND]:
        yield Item("Issue", report, "It is approved.")
    alive = Rendering.objects.filter(report=OuterRef("pk"), kind=Rendering.Kind.ISSUE).exclude(
        status=Rendering.Status.FAILED
    )
    for report in own.filter(~Exists(alive), state=State.ISSUING)[:MAX_A_KIND]:
        yield Item("Retry", report, "Issuing failed.")
    for asked in ChangeRequest.objects.filter(answer="").select_related("report__device__customer")[:MAX_A_KIND]:
        yield Item("Answer", asked.report, asked.message or asked.summary)
    last_reply = (
        Comment.objects.filter(thread=OuterRef("pk"), is_internal=False).order_by("-id").values("author__role")[:1]
    )
    threads = Comment.objects.filter(thread=None, is_resolved=False).annotate(last_role=Subquery(last_reply))
    unanswered = threads.filter(last_role=Role.CUSTOMER) | threads.filter(
        last_role__isnull=True, author__role=Role.CUSTOMER
    )
    for thread in unanswered.select_related("report__device__customer", "report__replaces")[:MAX_A_KIND]:
        yield Item("Reply", thread.report, thread.text, f"#comment-{thread.pk}")
