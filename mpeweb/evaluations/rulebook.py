"""The editions and bands in force, read once by each process until one of them changes."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from django.utils import timezone

from mpeweb import exposure
from mpeweb.accounts.models import Lab
from mpeweb.catalog.models import Band
from mpeweb.limits import editions


@dataclass(frozen=True)
class Rulebook:
    editions: Mapping[str, exposure.Edition]
    bands: tuple[exposure.Band, ...]

    def evaluate(self, evaluation: exposure.Evaluation) -> exposure.Result:
        return exposure.evaluate(evaluation, self.editions, self.bands)


def stored_rulebook() -> Rulebook:
    licensed = Band.objects.filter(licensed=True, archived=False)
    return Rulebook(editions.in_force(), tuple(band.value() for band in licensed))


def rulebook_of(lab: Lab) -> Rulebook:
    return _cached(lab.rules_token, timezone.localdate())


@lru_cache(maxsize=2)
def _cached(token: str, day: datetime.date) -> Rulebook:
    return stored_rulebook()
