"""How the time and the memory of reading a table grow from 200 to 2,000 rows. Linear growth is a ratio of 10."""

import io
import time
import tracemalloc
from collections.abc import Callable

import xlsxwriter

from mpeweb import tables

SMALL, LARGE = 200, 2000
GOAL = 15.0
HEADER = ["Radio", "Mode", "Frequency (MHz)", "Tune-up power (dBm)", "Gain (dBi)", "Duty cycle (%)", "Ratio"]


def rows(count: int) -> list[list[str]]:
    made = (
        [f"Radio {n * 10 // count}", f"Mode {n}", f"{700 + n}-{720 + n}", f"{n / 100}±1", f"{n % 9}", "50", f"0.{n}"]
        for n in range(count)
    )
    return [HEADER, *made]


def as_csv(count: int) -> bytes:
    return "\n".join(map(",".join, rows(count))).encode()


def as_xlsx(count: int) -> bytes:
    with xlsxwriter.Workbook(saved := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows(count)):
            sheet.write_row(number, 0, row)
    return saved.getvalue()


def seconds(content: bytes) -> float:
    times = []
    for _ in range(3):
        start = time.process_time()
        tables.read_table(content)
        times.append(time.process_time() - start)
    return min(times)


def peak_bytes(content: bytes) -> float:
    tracemalloc.start()
    try:
        tables.read_table(content)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def measure() -> list[tuple[str, float, float]]:
    """Each figure's label, its ratio of 2,000 rows to 200, and the ratio that it should stay under."""
    formats: dict[str, Callable[[int], bytes]] = {"CSV": as_csv, "XLSX": as_xlsx}
    figures = []
    for name, make in formats.items():
        small, large = make(SMALL), make(LARGE)
        for what, cost in (("time", seconds), ("peak memory", peak_bytes)):
            figures.append((f"Reading {name}, {what}: {LARGE:,} against {SMALL} rows", cost(large) / cost(small), GOAL))
    return figures
