"""The demonstration lab, built through the same operations that its staff would use."""

import json
import secrets
from typing import Any

from django.db import transaction

from mpeweb.accounts.models import Customer, Lab, Role, User
from mpeweb.catalog.models import Antenna, Cable, Device, Grant, Module
from mpeweb.evaluations import parts, saving
from mpeweb.evaluations.models import Evaluation
from mpeweb.evaluations.sheet import Radio, Sheet, Together
from mpeweb.paths import RESOURCES
from mpeweb.reports import comments, drafting, issuing, rendering, review
from mpeweb.reports.models import Rendering, Report
from mpeweb.site import installation
from mpeweb.web.errors import Refused

EMAIL = "{}@demo.example"
_STEPS = ("draft", "in-review", "with-customer", "approved", "issued", "withdrawn")


def is_loaded() -> bool:
    lab = Lab.objects.first()
    if lab and not lab.is_demo:
        raise Refused(
            "This installation holds a real lab. For the demonstration, set MPEWEB_DATA_DIR to an empty folder."
        )
    return lab is not None


@transaction.atomic
def new_passwords() -> list[tuple[User, str]]:
    logins = []
    for person in User.objects.filter(email__in=[EMAIL.format(role) for role in Role.values]).order_by("id"):
        password = "-".join(secrets.token_hex(2) for _ in range(4))
        person.set_password(password)
        person.save()
        logins.append((person, password))
    return logins


def _fixture(name: str) -> Any:
    return json.loads((RESOURCES / "fixtures/demo" / name).read_bytes())


@transaction.atomic
def load(base_url: str) -> None:
    lab = Lab(
        name="Demonstration Test Laboratory",
        address="1 Example Road\nSampletown",
        contact="lab@demo.example",
        accreditation="A fictitious lab: its reports are not for filing",
        number_pattern="DEMO-{year}-{number}",
        is_demo=True,
    )
    installation.found_lab(lab, "Demo Admin", EMAIL.format(Role.ADMIN), secrets.token_urlsafe(), "Laboratory Manager")
    work = _fixture("work.json")
    customers = {entry["name"]: Customer.objects.create(**entry) for entry in work["customers"]}
    engineer, reviewer, customer = (
        User.objects.create(
            name=f"Demo {role.label}", email=EMAIL.format(role), role=role, job_title=title, customer=company
        )
        for role, title, company in (
            (Role.ENGINEER, "Test Engineer", None),
            (Role.REVIEWER, "Technical Reviewer", None),
            (Role.CUSTOMER, "", next(iter(customers.values()))),
        )
    )
    _load_catalogue(customers)
    for entry in work["devices"]:
        device = Device.objects.create(customer=customers[entry["customer"]], **entry["device"])
        evaluation = saving.create(engineer, device, _sheet(entry))
        report = review.start(engineer, evaluation)
        review.set_layout(engineer, report, entry.get("form", "full"), entry.get("paper", "letter"), "")
        _advance(report, entry["state"], engineer, reviewer, base_url)
        if revision := entry.get("revision"):
            report = issuing.revise(engineer, report, revision["reason"])
            base = Evaluation.objects.get(pk=evaluation.pk).revision
            saving.save(engineer, evaluation.pk, _sheet(entry | revision), base=base, tab="demo", sequence=1)
            _advance(report, "issued", engineer, reviewer, base_url)
        if question := entry.get("comment"):
            comments.add(
                customer, Report.objects.get(pk=report.pk), question, section="device", thread=None, is_internal=False
            )


def _load_catalogue(customers: dict[str, Customer]) -> None:
    catalogue = _fixture("catalogue.json")
    for model, name in ((Module, "modules"), (Antenna, "antennas"), (Cable, "cables")):
        for entry in catalogue[name]:
            grant = entry.pop("grant", None)
            part = model.objects.create(**entry | {"customer": customers.get(entry.get("customer"))})
            if isinstance(part, Module):
                Grant.objects.create(module=part, **grant)


def _sheet(entry: dict[str, Any]) -> Sheet:
    radios = [_radio(dict(radio)) for radio in entry["radios"]]
    sets = [
        Together(without=[radio.key for radio in radios if radio.name not in names]) for names in entry.get("sets", ())
    ]
    return Sheet(radios=radios, together="sets" if sets else "all", sets=sets, **entry["sheet"])


def _radio(entry: dict[str, Any]) -> Radio:
    antennas = [Antenna.objects.get(part_number=number) for number in entry.pop("antennas")]
    fitting = parts.Fitting(antennas, Cable.objects.filter(part_number=entry.pop("cable", "")).first())
    return parts.radio_from(Grant.objects.get(module__model=entry.pop("module")), fitting).model_copy(update=entry)


def _advance(report: Report, state: str, engineer: User, reviewer: User, base_url: str) -> None:
    reached = _STEPS[: _STEPS.index(state) + 1]
    if "in-review" in reached:
        snapshot = drafting.snapshot_now(Report.objects.get(pk=report.pk))
        review.submit(engineer, report, snapshot.sha256, base_url, for_review="issued" not in reached)
    if "with-customer" in reached:
        reasons = dict.fromkeys(
            drafting.warning_groups(report, snapshot), "The customer has been told, and the report says so."
        )
        review.approve(reviewer, report, snapshot.sha256, reasons, ask_customer=state == "with-customer")
    if "issued" in reached:
        issuing.issue(engineer, report)
        job = report.renderings.get()
        rendering.run(job.pk)
        job.refresh_from_db()
        if job.status != Rendering.Status.DONE:
            raise Refused(job.stage)
    if "withdrawn" in reached:
        issuing.withdraw(reviewer, report, "The customer has cancelled this product.")
