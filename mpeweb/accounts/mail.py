"""Plain-text mail, sent by the worker."""

from collections.abc import Iterable

from django.conf import settings
from django.core.mail import EmailMessage
from django.http import HttpRequest
from django_tasks import task

from mpeweb.accounts.models import User


def is_set_up() -> bool:
    return bool(settings.EMAIL_HOST)


def base_url(request: HttpRequest) -> str:
    """Where links in mail and reports lead."""
    return settings.BASE_URL or request.build_absolute_uri("/").rstrip("/")


def send(people: Iterable[User], subject: str, body: str) -> None:
    """Queues a message for each person, in the caller's transaction. With no mail server it does nothing."""
    if is_set_up():
        for address in {person.email for person in people if person.is_active}:
            deliver.enqueue(address, " ".join(subject.split()), body)


@task(priority=-10)
def deliver(address: str, subject: str, body: str) -> None:
    EmailMessage(subject, body, to=[address]).send()
