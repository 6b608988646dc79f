"""A text PDF as one grid: ruled tables cell by cell, and all other text by its alignment."""

import io
import logging
import re
import zlib
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

import pdfplumber
from pdfminer.pdfdocument import PDFPasswordIncorrect
from pdfminer.pdfpage import PDFPage

from mpeweb.exposure import InputError
from mpeweb.tables import grids
from mpeweb.tables.formats.aligned import Chunk, Layout
from mpeweb.tables.grids import Budget, Grid, check
from mpeweb.tables.spelling import is_numeric

MAX_STREAM_BYTES = 5_000_000  # of one page's drawing commands, unpacked
MAX_RULES_ON_PAGE = 12_000
_COLUMN_GAP_EM = 0.65
_MARGIN = 0.12

logging.getLogger("pdfminer").setLevel(logging.ERROR)


class _Word(NamedTuple):
    text: str
    left: float
    right: float
    top: float
    bottom: float

    @property
    def size(self) -> float:
        return self.bottom - self.top


class _Item(NamedTuple):
    """A line of text, or a ruled table."""

    top: float
    bottom: float
    chunks: list[Chunk]
    table: list[list[str]]
    in_margin: bool = False


def read(content: bytes, name: str) -> list[Grid]:
    _check_streams(content)
    try:
        document = pdfplumber.open(io.BytesIO(content))
    except Exception as error:
        if any(isinstance(cause, PDFPasswordIncorrect) for cause in (error, *error.args)):
            raise InputError("the PDF has a password: save a copy without one") from None
        raise
    pages, scanned = [], []
    with document:
        for count, _ in enumerate(PDFPage.create_pages(document.doc), start=1):
            check(count, grids.MAX_PAGES, "pages")
        for page in document.pages:
            pages.append(_items(page))
            pictured = sum(image["width"] * image["height"] for image in page.images)
            if pictured > 0.3 * page.width * page.height or (pictured and not page.chars):
                scanned.append(page.page_number)
            page.close()
    if not any(pages):
        raise InputError(
            "the PDF is scanned, or holds only pictures: it has no text to read. "
            "Use the spreadsheet or Word file that it came from, or type the table"
        )
    grid = _grid(pages, name)
    if scanned:
        grid["notes"] = [f"Scanned or pictured, so any table there is not read: page {', '.join(map(str, scanned))}."]
    return [grid]


def _check_streams(content: bytes) -> None:
    """pdfminer unpacks without a limit, so the deflated streams are measured first. It never unpacks a picture."""
    total, view = 0, memoryview(content)
    for found in re.finditer(rb"(?<!end)stream\r?\n", content):
        described = content[max(found.start() - 600, 0) : found.start()].rpartition(b" obj")[2]
        if re.search(rb"/Subtype\s*/Image|/EmbeddedFile", described):
            continue
        unpacker, size, position = zlib.decompressobj(), 0, found.end()
        try:
            while not unpacker.eof and position < len(content):
                size += len(unpacker.decompress(view[position : position + 4096]))
                position += 4096
                grids.check_unpacked(total + size)
        except zlib.error:
            pass
        total += size
        if not re.search(rb"/Length[123]|/Subtype", described):  # fonts may be larger
            check(size, MAX_STREAM_BYTES, "bytes on one page when unpacked")


def _items(page: Any) -> list[_Item]:
    words = [
        _Word(word["text"], word["x0"], word["x1"], word["top"], word["bottom"])
        for word in page.extract_words(x_tolerance=1.5, extra_attrs=["size"])
    ]
    check(len(page.edges), MAX_RULES_ON_PAGE, "lines drawn on one page")
    items = []
    for table in sorted(page.find_tables(), key=lambda each: each.bbox[3] - each.bbox[1]):
        rows, rest = _ruled(table.cells, words)
        if rows:
            items.append(_Item(table.bbox[1], table.bbox[3], [], rows))
            words = rest
    for line in _lines(words):
        top, bottom = min(word.top for word in line), max(word.bottom for word in line)
        in_margin = not _MARGIN < top / page.height < 1 - _MARGIN
        items.append(_Item(top, bottom, _chunks(line), [], in_margin))
    return sorted(items, key=lambda item: item.top)


def _ruled(boxes: list[tuple[float, float, float, float]], words: list[_Word]) -> tuple[list[list[str]], list[_Word]]:
    """A table's rows and the words outside it. There are no rows if the lines do not part the text into cells."""
    lefts, tops = sorted({box[0] for box in boxes}), sorted({box[1] for box in boxes})
    check(len(lefts), grids.MAX_COLUMNS, "columns")
    box_at = {
        (row, column): box
        for box in boxes
        for row in range(tops.index(box[1]), bisect_right(tops, box[3] - 0.5))
        for column in range(lefts.index(box[0]), bisect_right(lefts, box[2] - 0.5))
    }
    inside: dict[tuple[float, ...], list[_Word]] = {}
    rest: list[_Word] = []
    for word in words:
        x, y = (word.left + word.right) / 2, (word.top + word.bottom) / 2
        box = box_at.get((bisect_right(tops, y) - 1, bisect_right(lefts, x) - 1))
        (inside.setdefault(box, []) if box and x <= box[2] and y <= box[3] else rest).append(word)
    lines = {box: [_chunks(line) for line in _lines(found)] for box, found in inside.items()}
    texts = {box: [" ".join(chunk.text for chunk in line) for line in found] for box, found in lines.items()}
    stacked = sum(len(found) > 1 and all(map(is_numeric, found)) for found in texts.values())
    cut = any(box[1] <= word.top < box[3] for word in rest for box in boxes[:: max(len(boxes) // 50, 1)])
    if len(lefts) < 2 or len(texts) < 2 or stacked > len(texts) / 4 or cut:
        return [], words
    owners = [[box_at.get((row, column)) for column in range(len(lefts))] for row in range(len(tops))]
    # Shading and double lines add columns and rows in which no text starts.
    columns = [index for index, left in enumerate(lefts) if any(box[0] == left for box in texts)]
    widths = [right - left for left, right in zip(lefts, [*lefts[1:], max(box[2] for box in boxes)], strict=True)]
    columns = [index for index in range(len(lefts)) if index in columns or widths[index] > 12]
    rows = []
    for top, row in zip(tops, owners, strict=True):
        own = {box for box in row if box and box in texts}
        if any(box[1] == top for box in own):
            cells = ["\n".join(texts.get(row[index] or (), ())) for index in columns]
            rows.append(cells if len(own) > 1 else _once(cells))
    return rows, rest


def _once(cells: list[str]) -> list[str]:
    first = next((index for index, cell in enumerate(cells) if cell), 0)
    return [cell if index == first else "" for index, cell in enumerate(cells)]


def _lines(words: Iterable[_Word]) -> list[list[_Word]]:
    lines: list[list[_Word]] = []
    for word in sorted(words, key=lambda word: word.top + word.bottom):
        first = max(lines[-1][:3], key=lambda each: each.size) if lines else None
        if first and min(first.bottom, word.bottom) - max(first.top, word.top) > 0.4 * min(first.size, word.size):
            lines[-1].append(word)
        else:
            lines.append([word])
    return [sorted(line, key=lambda word: word.left) for line in lines]


def _chunks(line: list[_Word]) -> list[Chunk]:
    largest = max(line, key=lambda word: word.size)
    chunks: list[Chunk] = []
    for word in line:
        is_raised = word.size < 0.9 * largest.size and word.bottom < largest.bottom - 0.2 * largest.size
        text = grids.raised(word.text) if is_raised else word.text
        if chunks and (gap := word.left - chunks[-1].right) < _COLUMN_GAP_EM * largest.size:
            chunks[-1] = Chunk(chunks[-1].text + " " * (gap > 0.1 * largest.size) + text, chunks[-1].left, word.right)
        else:
            chunks.append(Chunk(text, word.left, word.right))
    return chunks


def _grid(pages: list[list[_Item]], name: str) -> Grid:
    budget, layout = Budget(), Layout()
    grid = budget.grid(name, "document")
    grid["pages"] = []
    repeats = Counter(key for page, items in enumerate(pages, 1) for key in {_running_text(i, page) for i in items})
    number = 0
    for page, items in enumerate(pages, start=1):
        kept = [item for item in items if not (key := _running_text(item, page)) or repeats[key] < 2]
        for row in _rows(kept, layout):
            budget.add(grid, number := number + 1, row)
        grid["pages"] += [page] * (len(grid["rows"]) - len(grid["pages"]))
    return grid


def _running_text(item: _Item, page: int) -> str:
    """What a page's header or footer has in common with the other pages'. Nothing for what could be a table's row."""
    texts = [chunk.text for chunk in item.chunks]
    if not item.in_margin or len(texts) > 3 or (len(texts) > 1 and any(map(is_numeric, texts))):
        return ""
    numbered = r"(?i)(?:page |^-? ?)(\d{1,4})(?: ?(?:of|/) ?\d+)?\b"
    return f"{item.top:.0f} " + re.sub(numbered, lambda found: f"#{int(found[1]) - page}", " ".join(texts))


def _rows(items: list[_Item], layout: Layout) -> Iterator[list[str]]:
    for is_table, run in groupby(items, key=lambda item: bool(item.table)):
        if is_table:
            for item in run:
                yield from (*item.table, [])
            continue
        lines: list[list[Chunk]] = []
        bottom = None
        for item in run:
            if bottom is not None and item.top - bottom > 2 * (item.bottom - item.top):
                lines.append([])
            lines.append(item.chunks)
            bottom = item.bottom
        yield from (*layout.rows(lines), [])
