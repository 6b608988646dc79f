"""Mail about reports. It says that something waits and where, and holds no result."""

from collections.abc import Iterable

from django.conf import settings
from django.urls import reverse

from mpeweb.accounts import mail
from mpeweb.accounts.access import APPROVERS, EDITORS
from mpeweb.accounts.models import Lab, User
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
    _tell(people, report, news, report.get_absolute_url())


def tell_customer(report: Report, news: str) -> None:
    _tell(report.device.customer.people.all(), report, news, reverse("portal-report", args=[report.pk]))


def _tell(people: Iterable[User], report: Report, news: str, path: str) -> None:
    if mail.is_set_up():
        name = f"{report} ({report.device})" if report.issued_at or report.replaces else str(report)
        link = (settings.BASE_URL or report.base_url) + path
        mail.send(people, f"{report}: {news}", f"{name}: {news}.\n\n{link}\n\n{Lab.objects.get()}\n")
