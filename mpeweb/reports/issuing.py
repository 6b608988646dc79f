"""Issuing a report exactly once, and what may happen to it afterwards."""

import datetime
from collections.abc import Mapping

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from mpeweb.accounts.models import Lab, User, new_token
from mpeweb.evaluations.models import Evaluation
from mpeweb.reports import certificates, drafting, jobs, notices, review, verification
from mpeweb.reports.exhibit.content import Particulars, Signer
from mpeweb.reports.models import Certificate, Rendering, Report, SealedFile, Signature, State, Submission
from mpeweb.web.errors import Refused


@transaction.atomic
def issue(actor: User, report: Report) -> None:
    """Numbers the report and queues its PDF. Asked again, it does nothing, unless the last try failed."""
    report = review.locked(report, State.APPROVED, State.ISSUING, State.ISSUED)
    if report.renderings.filter(kind=Rendering.Kind.ISSUE).exclude(status=Rendering.Status.FAILED).exists():
        return
    if why := drafting.why_outdated(report) or _unanswered_doubt(report):
        raise Refused(why)
    certificates.current()
    report.state, report.number = State.ISSUING, report.number or _next_number(report)
    report.search_key = review.key_of(report, report.submission.snapshot if report.submission else None)
    report.save()
    jobs.queue(actor, Rendering.Kind.ISSUE, report=report, submission=report.submission)


def _unanswered_doubt(report: Report) -> str:
    """The catalogue may change between the approval and the issue."""
    if report.submission is None:
        return ""
    signatures = report.submission.signatures.all()
    answered = {text for each in signatures for group in each.acknowledged for text in group["warnings"]}
    for doubt in drafting.doubts_about(report, report.submission.snapshot):
        if doubt.message not in answered:
            return f"This is new since the approval, so send the report back. {doubt.message}"
    return ""


@transaction.atomic
def sign_and_issue(actor: User, report: Report, seen: str, reasons: Mapping[str, str], base_url: str) -> None:
    """Every step at once, for a lab in one-person mode."""
    review.submit(actor, report, seen, base_url, for_review=False)
    review.approve(actor, report, seen, reasons)
    issue(actor, report)


def _next_number(report: Report) -> str:
    lab = Lab.objects.select_for_update().get()
    earlier = report.submission.snapshot.revision.earlier if report.submission else ()
    if earlier and not Report.objects.filter(number=(number := f"{earlier[0].number}-R{len(earlier)}")).exists():
        return number
    while True:
        number = lab.number_pattern.format(year=timezone.localdate().year, number=f"{lab.next_number:04}")
        lab.next_number += 1
        if not Report.objects.filter(number=number).exists():
            lab.save(update_fields=["next_number"])
            return number


def signers_of(submission: Submission) -> Particulars:
    """What an unissued copy of a submission shows."""
    signed = {each.meaning: each for each in submission.signatures.all()}
    prepared, approved = (
        Signer(each.name, each.job_title, timezone.localdate(each.at)) if (each := signed.get(meaning)) else None
        for meaning in (Signature.Meaning.PREPARED, Signature.Meaning.APPROVED)
    )
    is_self_approved = any(each.is_own_work for each in signed.values())
    return Particulars(
        prepared=prepared, approved=approved, is_self_approved=is_self_approved, sha256=submission.sha256
    )


def verify_url(report: Report) -> str:
    return report.base_url + reverse("verify", args=[report.token])


def complete(actor: User, report: Report, pdf: bytes, certificate: Certificate, moment: datetime.datetime) -> None:
    """Stores the sealed PDF. It runs in the transaction that marks the worker's job done."""
    report = review.locked(report, State.ISSUING)
    digest = verification.sha256(pdf)
    head = verification.sha256(pdf[: verification.HEAD_BYTES])
    SealedFile.objects.create(report=report, content=pdf, sha256=digest, head_sha256=head, certificate=certificate)
    report.state, report.issued_at, report.shared = State.ISSUED, moment, report.submission
    report.save()
    report.evaluation.authors.clear()
    # A tab that is still open must not go on saving as if its user were known as an author.
    Evaluation.objects.filter(pk=report.evaluation_id).update(writer=new_token(), sequence=0)
    review.record(actor, report, "Issued", f"Snapshot {report.submission}\nPDF {digest}")
    if replaced := report.replaces:
        if Report.objects.filter(pk=replaced.pk, state=State.ISSUED).update(state=State.SUPERSEDED, closed_at=moment):
            review.record(actor, replaced, "Superseded", f"By {report}")
        notices.tell_customer(report, f"it is issued, and replaces {replaced}")
    else:
        notices.tell_customer(report, "it is issued")


@transaction.atomic
def revise(actor: User, report: Report, reason: str) -> Report:
    """Starts the report's next revision, and unlocks the worksheet. The report stands until that one is issued."""
    report = review.locked(report, State.ISSUED, State.WITHDRAWN)
    if Report.objects.filter(replaces=report).exists():
        raise Refused("This report already has a revision.")
    revision = Report(
        evaluation=report.evaluation,
        device=report.device,
        form=report.form,
        paper=report.paper,
        replaces=report,
        revision_reason=reason,
        search_key=report.search_key,
    )
    revision.save()
    Evaluation.objects.filter(pk=report.evaluation_id).update(locked=False, archived=False)
    review.record(actor, revision, "Started a revision", reason)
    return revision


@transaction.atomic
def withdraw(actor: User, report: Report, reason: str) -> None:
    report = review.locked(report, State.ISSUED)
    Report.objects.filter(pk=report.pk).update(state=State.WITHDRAWN, closed_at=timezone.now(), remark=reason)
    review.record(actor, report, "Withdrawn", reason)
    notices.tell_customer(report, "it is withdrawn, and must no longer be used")
