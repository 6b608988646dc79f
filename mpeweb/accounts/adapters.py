"""Where django-allauth meets this application."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.adapter import DefaultMFAAdapter
from django.http import HttpRequest

from mpeweb.accounts import people, vault
from mpeweb.accounts.mail import base_url
from mpeweb.accounts.models import Lab, User


class AccountAdapter(DefaultAccountAdapter):  # type: ignore[misc]
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        people.mail_password_link(user, base_url(self.request))

    def add_message(
        self, request: HttpRequest, level: int, message_template: str = "", *args: Any, **kwargs: Any
    ) -> None:
        if not message_template.endswith(("logged_in.txt", "logged_out.txt")):
            super().add_message(request, level, message_template, *args, **kwargs)


class MFAAdapter(DefaultMFAAdapter):  # type: ignore[misc]
    def get_totp_issuer(self) -> str:
        return Lab.objects.get().name

    def encrypt(self, text: str) -> str:
        return vault.encrypt(text.encode())

    def decrypt(self, encrypted_text: str) -> str:
        return vault.decrypt(encrypted_text).decode()
