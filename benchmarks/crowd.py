"""Twenty engineers editing once a second while reports render, against one engineer on an idle server."""

import random
import statistics
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from benchmarks.served import new_worksheet, served_demo
from benchmarks.setting import edited, sheet
from tests.installations import Installation, Visitor
from tests.postgres import Postgres

ENGINEERS, SECONDS, REPORTS = 20, 60, 70


def work(lab: Installation, cookies: dict[str, str], address: str, base: str, seed: int) -> tuple[list[float], int]:
    """Each edit's seconds, and how many failed or were lost. An edit falls at a random moment of its second."""
    typed, times, faults, moments = sheet(40), [], 0, random.Random(seed)
    with Visitor(lab.port, cookies) as engineer:
        start = time.perf_counter()
        for second in range(SECONDS):
            time.sleep(max(0, start + second + moments.random() - time.perf_counter()))
            sent = time.perf_counter()
            faults += engineer.save(address, edited(typed, seed * SECONDS + second), base, second + 2).status != 200
            times.append(time.perf_counter() - sent)
        stored = engineer.worksheet(address)[0]
    return times, faults + (stored["radios"][0]["rows"][0]["power"] != typed["radios"][0]["rows"][0]["power"])


def percentile_95(times: list[float]) -> float:
    return statistics.quantiles(times, n=20)[-1]


def on(database: str, server_url: str | None) -> Iterator[tuple[str, float, float]]:
    with served_demo(REPORTS, server_url) as (lab, engineer, reports):
        sheets = [new_worksheet(engineer, sheet(40)) for _ in range(ENGINEERS + 1)]
        alone, faults = work(lab, engineer.cookies, *sheets.pop(), ENGINEERS)
        for report in reports:
            engineer.post(f"/reports/{report}/issue/")
        with ThreadPoolExecutor(ENGINEERS) as pool:
            runs = [pool.submit(work, lab, engineer.cookies, *each, seed) for seed, each in enumerate(sheets)]
        together = [seconds for run in runs for seconds in run.result()[0]]
        faults += sum(run.result()[1] for run in runs)
        rendered = lab.log.read_text().count("Rendered issue")
        one, many = percentile_95(alone), percentile_95(together)
        yield (
            f"{database}: 95th percentile of 20 engineers ({1000 * many:.0f} ms) against one ({1000 * one:.0f} ms)",
            many / one,
            3,
        )
        yield (
            f"{database}: errors and lost edits in {len(together):,} edits, while {rendered} reports were issued",
            faults,
            0,
        )


def measure() -> Iterator[tuple[str, float, float]]:
    yield from on("SQLite", None)
    with Postgres() as server:
        yield from on("PostgreSQL", server.url)
