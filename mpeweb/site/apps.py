from typing import Any

from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate


class SiteConfig(AppConfig):
    name = "mpeweb.site"

    def ready(self) -> None:
        # The signal is sent only for apps that have models.
        post_migrate.connect(_after_migrating, sender=apps.get_app_config("reports"))


def _after_migrating(**signal: Any) -> None:
    from mpeweb.site import installation

    installation.finish_schema()
