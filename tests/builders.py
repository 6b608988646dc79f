"""Short ways to put things in the database, and to read what comes out."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest
from django.core import mail
from django_tasks_db.models import DBTaskResult

from mpeweb import exposure
from mpeweb.accounts.models import User
from mpeweb.evaluations import saving, writing
from mpeweb.evaluations.models import Evaluation
from mpeweb.reports import drafting, issuing, rendering, review
from mpeweb.reports.models import Rendering, Report

PASSWORD = "correct horse battery"
BASE_URL = "http://testserver"


def require(program):
    if found := shutil.which(program):
        return found
    return (pytest.fail if os.environ.get("CI") else pytest.skip)(
        f"{program} is not installed; bin/setup dev installs it"
    )


def person(role, name=None, **fields):
    name = name or role
    user = User(name=f"Test {name.title()}", email=f"{name}@lab.example", role=role, **fields)
    user.set_password(PASSWORD)
    user.save()
    return user


def router(**changes):
    """36 dBm EIRP at 5795 MHz with 22.5 dBm at 699 MHz: 0.8679 of the FCC's limit and 0.9645 of ISED's."""
    cellular = {"name": "LTE 12", "low_mhz": 699, "high_mhz": 716, "power_dbm": 24, "gain_dbi": 1, "cable_loss_db": 2.5}
    return {
        "format": "mpeweb-evaluation/1",
        "distance_cm": 20,
        "rules": ["fcc-general", "ised-general"],
        "radios": [
            {"name": "Wi-Fi", "modes": [{"name": "ac40", "low_mhz": 5795, "power_dbm": 29.1, "gain_dbi": 6.9}]},
            {"name": "Cellular", "modes": [cellular]},
        ],
        **changes,
    }


def one_mode(rules=("fcc-general",), distance_cm=20, **mode):
    radios = [{"name": "Radio", "modes": [{"name": "Mode", **mode}]}]
    return router(rules=list(rules), distance_cm=distance_cm, radios=radios)


def sheet_of(document):
    return writing.sheet_of(exposure.build_evaluation(document))


def worksheet(author, device, document=None):
    return saving.create(author, device, sheet_of(document or router()))


def edit(author, evaluation, change):
    stored = Evaluation.objects.get(pk=evaluation.pk)
    change(stored.sheet)
    saving.save(author, stored.pk, stored.sheet, base=stored.revision, tab=os.urandom(4).hex(), sequence=1)


def fresh(record):
    return type(record).objects.get(pk=record.pk)


def submitted(engineer, evaluation):
    report = fresh(review.start(engineer, evaluation))
    return review.submit(engineer, report, drafting.snapshot_now(report).sha256, BASE_URL)


def approved(engineer, reviewer, evaluation, **options):
    report = submitted(engineer, evaluation)
    reasons = dict.fromkeys(drafting.warning_groups(report, report.submission.snapshot), "Known")
    return review.approve(reviewer, report, report.submission.sha256, reasons, **options)


def work(kind=Rendering.Kind.ISSUE):
    """Does what the worker would."""
    for job in Rendering.objects.filter(kind=kind, status=Rendering.Status.WAITING).order_by("id"):
        rendering.run(job.pk)


def issued(engineer, reviewer, evaluation):
    report = approved(engineer, reviewer, evaluation)
    issuing.issue(engineer, report)
    work()
    report = Report.objects.get(pk=report.pk)
    assert report.issued_at, report.renderings.first().stage
    return report


def text_of(response):
    """What a reader sees of a page."""
    visible = re.sub(r"<(script|template)\b.*?</\1>", "", response.content.decode(), flags=re.DOTALL)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", visible)).split())


def proposal_of(response):
    return json.loads(
        html.unescape(
            re.search(r'(?:data-apply-now|data-do="apply-update") value="(.*?)"', response.content.decode())[1]
        )
    )


def pdf_text(pdf):
    done = subprocess.run(
        [require("pdftotext"), "-layout", "-", "-"], input=bytes(pdf), capture_output=True, check=True
    )
    return [" ".join(page.split()) for page in done.stdout.decode().split("\f")[:-1]]


def grid(name, columns, *rows):
    """The form fields of a small table."""
    return {f"{name}-{column}": [row[index] for row in rows] for index, column in enumerate(columns)}


def send_queued_mail():
    for queued in DBTaskResult.objects.filter(task_path__endswith="deliver"):
        queued.task.call(*queued.args_kwargs["args"], **queued.args_kwargs["kwargs"])
    return mail.outbox
