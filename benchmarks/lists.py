"""Lists and search with 10,000 devices and 10,000 antennas, against 1,000 of each."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from benchmarks.setting import lab_in_process, medians

PAGES = {
    "Device list": "/devices/",
    "Device search, one hit": "/devices/?q=2abcd-x00500",
    "Antenna list": "/catalogue/antennas/",
    "Antenna search, one hit": "/catalogue/antennas/?q=ant-00500",
    "Search of everything, one hit": "/search/?q=2abcd-x00500",
}


def grow(total: int) -> None:
    from mpeweb.accounts.models import Customer
    from mpeweb.catalog.models import Antenna, Device
    from mpeweb.web.search import search_key

    customers = list(Customer.objects.all()) or [Customer.objects.create(name=f"Customer {n}") for n in range(50)]
    numbers, gains = range(Device.objects.count(), total), [{"low_mhz": 698, "high_mhz": 960, "gain_dbi": 2}]
    devices = [
        Device(customer=customers[n % 50], name=f"Device {n}", model=f"M{n}", fcc_id=f"2ABCD-X{n:05}") for n in numbers
    ]
    antennas = [
        Antenna(maker=f"Maker {n % 40}", part_number=f"ANT-{n:05}", type="dipole", gains=gains) for n in numbers
    ]
    for entries in (devices, antennas):
        for entry in entries:
            entry.search_key = search_key(*entry.searchable())
        type(entries[0]).objects.bulk_create(entries, 500)


def timed(client: Any) -> tuple[dict[str, float], dict[str, int]]:
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    def get(address: str, count: int = 0) -> None:
        assert b"<td>" in client.get(address).content

    counts = {}
    for label, address in PAGES.items():
        with CaptureQueriesContext(connection) as queries:
            get(address)
        counts[label] = len(queries)
    return medians(60, **{label: partial(get, address) for label, address in PAGES.items()}), counts


def measure() -> Iterator[tuple[str, float, float]]:
    with lab_in_process() as client:
        grow(1000)
        few, few_queries = timed(client)
        grow(10_000)
        many, many_queries = timed(client)
        for label in PAGES:
            queries = f"{few_queries[label]} and {many_queries[label]} queries"
            yield f"{label}: 10,000 ({1000 * many[label]:.1f} ms) against 1,000; {queries}", many[label] / few[label], 2
