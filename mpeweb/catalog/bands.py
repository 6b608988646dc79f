"""Finding a band by the name that an engineer types."""

import re

from django.db import transaction

from mpeweb import shipped
from mpeweb.catalog.models import Band


def name_key(name: str) -> str:
    """The worksheet's script builds the same key."""
    return re.sub(r"[^a-z0-9.]", "", name.lower())


def by_name() -> dict[str, Band]:
    """A band's own name wins over another band's alias."""
    bands = list(Band.objects.filter(archived=False))
    names = [(name, band) for band in bands for name in band.names()] + [(band.name, band) for band in bands]
    return {key: band for name, band in names if (key := name_key(name))}


@transaction.atomic
def install_shipped() -> None:
    """Adds the shipped bands that are new. One that the lab has edited or archived stays as it is."""
    known = {name for pair in Band.objects.values_list("name", "shipped_as") for name in pair}
    for entry in shipped.band_entries():
        if entry["name"] not in known:
            Band(**entry, shipped_as=entry["name"]).save()
