"""The whole installation as one zip file, which restores into either database and into later versions.

A backup names the migrations that its rows belong to. Restoring builds that schema, loads the rows, and
then migrates forward like any upgrade.
"""

import base64
import datetime
import hashlib
import json
import os
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management.color import no_style
from django.db import IntegrityError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from mpeweb import __version__
from mpeweb.accounts import vault
from mpeweb.site import installation
from mpeweb.web.errors import Refused

FORMAT = "mpeweb-backup/1"
MANIFEST, SECRET_KEY = "manifest.json", "secret-key"
BATCH_ROWS = 50
# Sessions, queued tasks and Django's own bookkeeping are made afresh.
_LEFT_OUT = {"admin", "auth", "contenttypes", "sessions", "django_tasks_database"}
_ENCRYPTED = {"reports.certificate": "encrypted_key", "mfa.authenticator": "data"}

Node = tuple[str, str]
Model = type[models.Model]


def write(path: Path) -> int:
    """Writes a backup as of one moment, while the lab goes on working. Returns the number of rows."""
    if path.exists() and not zipfile.is_zipfile(path):
        raise Refused(f"{path} exists and is not a backup. Choose another name.")
    if not path.parent.is_dir():
        raise Refused(f"There is no folder {path.parent}.")
    with tempfile.TemporaryDirectory(dir=path.parent) as folder, _one_moment():
        draft, count = Path(folder, "backup"), 0
        loader = MigrationExecutor(connection).loader
        nodes = [node for node in loader.applied_migrations if node[0] not in _LEFT_OUT]
        _require_known(nodes)
        with draft.open("w+b") as file:
            os.fchmod(file.fileno(), 0o600)
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
                archive.writestr(SECRET_KEY, str(settings.SECRET_KEY))
                for model in _models(nodes):
                    with archive.open(_member(model), "w", force_zip64=True) as member:
                        for row in model._base_manager.order_by("pk").values().iterator(BATCH_ROWS):
                            member.write(json.dumps(row, default=_encoded).encode() + b"\n")
                            count += 1
                manifest = {
                    "format": FORMAT,
                    "software": __version__,
                    "made": timezone.now().isoformat(),
                    "migrations": sorted(nodes),
                }
                archive.writestr(MANIFEST, json.dumps({**manifest, "sha256": _digests(archive)}, indent=1))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    return count


def restore(path: Path) -> None:
    try:
        archive = zipfile.ZipFile(path)
        nodes = _checked(archive)
    except (
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        TypeError,
        ValueError,
        NotImplementedError,
        RuntimeError,
    ) as error:
        raise Refused(f"{path} is damaged, or is not a backup ({error}). Nothing was written.") from None
    with archive, installation.one_at_a_time():
        _require_empty()
        _drop_tables()
        MigrationExecutor(connection).migrate(_latest(nodes))
        _load(archive, _models(nodes))
    installation.prepare()


@contextmanager
def _one_moment() -> Iterator[None]:
    with connection.cursor() as cursor:
        # Django's own transactions on SQLite take the write lock, which would hold the lab up.
        cursor.execute(
            "BEGIN DEFERRED" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
        )
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _require_known(nodes: Iterable[Node]) -> None:
    if unknown := sorted(set(nodes) - set(MigrationExecutor(connection).loader.graph.nodes)):
        raise Refused(f"The data is from a later version of mpeweb (migration {'.'.join(unknown[0])}). Upgrade first.")


def _latest(nodes: list[Node]) -> list[Node]:
    return list({app: (app, name) for app, name in sorted(nodes)}.values())


def _models(nodes: list[Node]) -> list[Model]:
    state = MigrationExecutor(connection).loader.project_state(_latest(nodes))
    return [
        model for model in state.apps.get_models(include_auto_created=True) if model._meta.app_label not in _LEFT_OUT
    ]


def _member(model: Model) -> str:
    return f"{model._meta.label_lower}.jsonl"


def _encoded(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, datetime.date):
        return value.isoformat()
    raise TypeError(f"cannot back up a {type(value).__name__}")


def _digests(archive: zipfile.ZipFile) -> dict[str, str]:
    digests = {}
    for name in archive.namelist():
        if name != MANIFEST:
            with archive.open(name) as member:
                digests[name] = hashlib.file_digest(member, "sha256").hexdigest()  # type: ignore[call-overload]
    return digests


def _checked(archive: zipfile.ZipFile) -> list[Node]:
    manifest = json.loads(archive.read(MANIFEST))
    if manifest["format"] != FORMAT:
        raise Refused(f"The backup's format is {manifest['format']}, and this version reads {FORMAT}. Upgrade first.")
    nodes = [(app, name) for app, name in manifest["migrations"]]
    _require_known(nodes)
    digests = _digests(archive)
    if digests != manifest["sha256"] or digests.keys() != {SECRET_KEY, *map(_member, _models(nodes))}:
        raise ValueError("its contents do not match its manifest")
    return nodes


def _require_empty() -> None:
    tables = connection.introspection.table_names()
    with connection.cursor() as cursor:
        for table in {"accounts_lab", "accounts_user", "accounts_customer"} & set(tables):
            cursor.execute(f"SELECT 1 FROM {table} LIMIT 1")
            if cursor.fetchone():
                raise Refused("This installation holds data, which restore never overwrites. Use an empty one.")


def _drop_tables() -> None:
    ours = {model._meta.db_table for model in apps.get_models(include_auto_created=True)} | {"django_migrations"}
    with connection.schema_editor() as editor:
        for table in ours & set(connection.introspection.table_names()):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})


def _load(archive: zipfile.ZipFile, tables: list[Model]) -> None:
    old_key = archive.read(SECRET_KEY).decode()
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            for model in tables:
                fields, secret = model._meta.concrete_fields, _ENCRYPTED.get(model._meta.label_lower)
                with archive.open(_member(model)) as member:
                    while lines := member.readlines(1_000_000):
                        rows = [json.loads(line) for line in lines]
                        rows = [row | {secret: _rekeyed(row[secret], old_key)} for row in rows] if secret else rows
                        loaded = (
                            model(**{each.attname: each.to_python(row[each.attname]) for each in fields})
                            for row in rows
                        )
                        model._base_manager.bulk_create(loaded, BATCH_ROWS)
            for statement in connection.ops.sequence_reset_sql(no_style(), tables):
                cursor.execute(statement)
    except (IntegrityError, KeyError, ValueError) as error:
        raise Refused(f"The backup's rows do not fit together ({error}). None of them was kept.") from None


def _rekeyed(value: Any, old_key: str) -> Any:
    """Secrets move under this installation's own key, so that key never has to change."""
    if isinstance(value, dict | list):
        return (
            {k: _rekeyed(v, old_key) for k, v in value.items()}
            if isinstance(value, dict)
            else [_rekeyed(v, old_key) for v in value]
        )
    return vault.encrypt(vault.decrypt(value, old_key)) if isinstance(value, str) and value else value
