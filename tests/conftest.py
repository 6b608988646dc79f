import pytest
from django.test import Client

from mpeweb.accounts.models import Customer, Lab
from mpeweb.catalog.models import Device
from mpeweb.site import installation
from tests import builders
from tests.installations import Installation


@pytest.fixture
def admin(db):
    lab = Lab(name="Test Laboratory", address="1 Test Road")
    return installation.found_lab(lab, "Test Admin", "admin@lab.example", builders.PASSWORD)


@pytest.fixture
def engineer(admin):
    return builders.person("engineer")


@pytest.fixture
def reviewer(admin):
    return builders.person("reviewer")


@pytest.fixture
def company(admin):
    return Customer.objects.create(name="Owning Company", address="2 Owner Street")


@pytest.fixture
def customer(company):
    return builders.person("customer", customer=company)


@pytest.fixture
def outsider(admin):
    return builders.person("customer", "outsider", customer=Customer.objects.create(name="Other Company"))


@pytest.fixture
def device(company):
    return Device.objects.create(customer=company, name="Router", model="R1", fcc_id="2TEST-R1", ic_number="1234A-R1")


@pytest.fixture
def evaluation(engineer, device):
    return builders.worksheet(engineer, device)


@pytest.fixture
def report(engineer, reviewer, evaluation):
    """An issued one."""
    return builders.issued(engineer, reviewer, evaluation)


@pytest.fixture
def as_user(db):
    def signed_in(user):
        client = Client()
        client.force_login(user)
        return client

    return signed_in


@pytest.fixture
def empty(tmp_path):
    """An installation with nothing in it, on the suite's kind of database."""
    with Installation(tmp_path / "installation") as made:
        yield made


@pytest.fixture(scope="session")
def demo_backup(tmp_path_factory):
    """A backup of the demonstration lab, and its logins by role."""
    with Installation(tmp_path_factory.mktemp("demo")) as source:
        logins = source.demo()
        source.run("backup", path := source.folder / "demo.zip")
    return path, logins


@pytest.fixture
def demo(empty, demo_backup):
    path, empty.logins = demo_backup
    empty.run("restore", path)
    return empty
