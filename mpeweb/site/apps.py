from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate


class SiteConfig(AppConfig):
    name = "mpeweb.site"

    def ready(self) -> None:
        # The signal is sent only for apps that have models.
        post_migrate.connect(_after_migrating, sender=self.apps.get_app_config("reports"))


def _after_migrating(**signal: Any) -> None:
    from mpeweb.site import installation

    installation.finish_schema()
