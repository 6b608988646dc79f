"""Mail about reports. It says that something waits and where, and holds no result."""

from collections.abc import Iterable

from django.urls import reverse

from mpeweb.accounts import mail
from mpeweb.accounts.access import APPROVERS, EDITORS
from mpeweb.accounts.models import User
from mpeweb.reports.models import Report, Signature


def preparers(report: Report) -> list[User]:
    """Whoever submitted it last, or failing that everyone who can edit."""
    submission = report.submission_id or report.shared_id
    signatures = Signature.objects.filter(
        submission=submission or 0, meaning=Signature.Meaning.PREPARED, user__is_active=True
    )
    found = [signature.user for signature in signatures if not signature.user.is_customer]
    return found or list(User.objects.filter(role__in=EDITORS))


def approvers(report: Report) -> list[User]:
    return list(User.objects.filter(role__in=APPROVERS).exclude(pk__in=report.evaluation.authors.all()))


def tell_staff(people: Iterable[User], report: Report, news: str) -> None:
    mail.send(people, f"{report}: {news}", f"{report}: {news}.\n\n{report.base_url}{report.get_absolute_url()}\n")


def tell_customer(report: Report, news: str) -> None:
    link = report.base_url + reverse("portal-report", args=[report.pk])
    mail.send(report.device.customer.people.all(), f"{report}: {news}", f"{report}: {news}.\n\n{link}\n")
