"""What a file says of a table outside its cells: in titles, footnotes, remarks, other sheets and running text.

A plain label with one value is taken. Whatever else could raise the exposure is asked about.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from mpeweb.exposure import notation
from mpeweb.exposure.mpe import MOBILE_SEPARATION_CM
from mpeweb.tables.readings import Question
from mpeweb.tables.spelling import quoted, tidy

_WORTH_READING = re.compile(
    r"(?i)\d|simultan|together|same time|concurrent|\b(per|each)\b|uncertaint|同[时時]|每|不确定"
)
_SENTENCE_END = re.compile(r"(?<=[\w)%]{2}\.)\s+(?=[A-Z][a-z])|[。；]|;\s")
_NUMBER = r"\d+(?:[.,]\d{1,2})?"
_LEAD = r"(?:(?:notes?|remarks?|注|备注) ?\d? ?: ?)?"

_TOLERANCE = r"toleran\w*|tolérance|容差|公差|误差|誤差"
_LABELS = {
    "tolerance": (rf"(?:(?:tune.?up|power|output|发射|功率) ?)*(?:{_TOLERANCE})", "db|%"),
    "distance": (
        r"(?:(?:min(?:imum|\.)?|evaluat(?:ion|ed)|user|exposure|prediction|separation) )*(?:distance|separation)"
        r"|(?:最小)?(?:评估|評估|间隔|使用)?距[离離]"
        r"|(?:(?:rf|fcc|ised|exposure|mpe|evaluation|calculation|evaluated) )+at",
        "cm|mm|m",
    ),
    "gain": (r"(?:(?:max(?:imum|\.)?|peak) )?ant(?:enna|\.)? (?:peak )?gain|天[线線]增益", "dbi|dbd"),
}
_LABELLED = {
    key: re.compile(rf"{_LEAD}(?:{label}) ?(?:\(({units})\))? ?[:=]? ?[±+≥>]? ?(-?{_NUMBER}) ?({units})?\.?")
    for key, (label, units) in _LABELS.items()
}
_STATES_TOLERANCE = re.compile(
    rf"(?:{_TOLERANCE}|tune.?up)\D{{0,40}}{_NUMBER} ?(?:db(?![a-z])|%)|(?:{_TOLERANCE})\D{{0,20}}± ?\d"
    rf"|\d ?(?:db(?![a-z])|%).{{0,20}}(?:{_TOLERANCE})|(?:up to|by) {_NUMBER} ?db (?:higher|more|above)"
)
_PLUS_MINUS = re.compile(rf"± ?{_NUMBER} ?db(?![a-z])")
_OTHER_TOLERANCE = re.compile(r"(?:frequency|voltage|频率) ?(?:\w+ )?(?:toleran|容差|误差)|uncertaint|不确定")
_IS_INCLUDED = re.compile(
    rf"(?<!not )(?:includ(?:es?|ing)|inclusive of|(?<![不未包])包?含) ?(?:[^\s,;.]+ ){{0,5}}(?:{_TOLERANCE}|tune)"
    r"|(?<!not )(?<!be )(?<!yet )included"
)
_IS_SEPARATION = re.compile(r"separation|distance|\bworn\b|from (?:\w+ ){0,3}(?:body|users?|persons?|people)|距[离離]")
_IS_OTHER_LENGTH = re.compile(r"between (?:the )?antennas|antenna.to.antenna|safe|complian|calculated")
_LENGTH = re.compile(rf"(?<![\d.,])({_NUMBER}) ?(cm|mm)(?![a-z2])")
_PER_CHAIN = re.compile(r"\b(?:per|each) (?:tx )?(?:chain|antenna|port|path)|每[根个路]?(?:天线|链路|路)")
_TOGETHER = re.compile(
    r"\b(?:can|may|could|will|supports?|transmits?|operates?)\b.{0,30}(?:simultaneous|together|same time|concurrent)"
    r"|simultaneous.{0,100}\+|同[时時](?:发射|工作|传输|發射)"
)
_DENIED = re.compile(r"\b(?:not|no|cannot|never|none|if|when|where)\b|n't|n/a|[不无]")


@dataclass(frozen=True, slots=True)
class Remark:
    text: str
    words: str  # tidied
    is_near: bool  # in the table, or just above or below it


@dataclass(slots=True)
class Settled:
    """Values for every row, as typed text, and what remains open."""

    values: dict[str, str] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def take(self, key: str, value: str, remark: Remark) -> None:
        self.values[key] = value
        self.notes.append(f"The {key} of {value} is taken from the text {quoted(remark.text)}.")

    def ask(self, key: str, remark: Remark, doubt: str) -> None:
        self.questions.append(Question(f"The text {quoted(remark.text)} {doubt}.", "constants", key))


def remarks_of(near: Iterable[str], elsewhere: Iterable[str]) -> list[Remark]:
    found: dict[str, Remark] = {}
    for is_near, texts in ((True, near), (False, elsewhere)):
        for text in _sentences(texts):
            if text not in found and _WORTH_READING.search(text):
                found[text] = Remark(text, tidy(text), is_near)
    return list(found.values())


def _sentences(lines: Iterable[str]) -> Iterator[str]:
    """A long line that runs on in the next is one sentence."""
    before = ""
    for line in lines:
        runs_on = len(before) > 60 and before[-1].isalnum() and (line[:1].islower() or line[:1].isdigit())
        *whole, last = _SENTENCE_END.split(line)
        if runs_on:
            yield f"{_SENTENCE_END.split(before)[-1][-200:]} {[*whole, last][0]}"
        yield from (*whole, last)
        before = line


def _labelled(remarks: Sequence[Remark], key: str) -> dict[str, Remark]:
    """By value, with its unit."""
    spelt = {"db": "dB", "dbi": "dBi", "dbd": "dBd"}
    found: dict[str, Remark] = {}
    for remark in remarks:
        if (match := _LABELLED[key].fullmatch(remark.words)) and (unit := match[3] or match[1]):
            found.setdefault(f"{match[2].replace(',', '.')} {spelt.get(unit, unit)}", remark)
    return found


def settle_tolerance(settled: Settled, remarks: Sequence[Remark], *, may_be_included: bool) -> None:
    """`may_be_included` is for a table whose power is a maximum."""
    has_uncertainty = any(each.is_near and _OTHER_TOLERANCE.search(each.words) for each in remarks)
    labelled = _labelled(remarks, "tolerance")

    def states_one(remark: Remark) -> bool:
        is_bare = remark.is_near and not has_uncertainty and _PLUS_MINUS.search(remark.words)
        is_named = _STATES_TOLERANCE.search(remark.words) and not _OTHER_TOLERANCE.match(remark.words)
        return bool(is_bare or is_named) and not _IS_INCLUDED.search(remark.words)

    stating = [each for each in remarks if each in labelled.values() or states_one(each)]
    if len(labelled) == len(stating) == 1 and not may_be_included:
        settled.take("tolerance", *labelled.popitem())
    elif stating:
        settled.ask("tolerance", stating[0], "states a tolerance that no column holds: give it in dB, or 0")


def settle_distance(settled: Settled, remarks: Sequence[Remark], *, is_the_answer: bool) -> None:
    """A sentence may speak of any distance, so only one that could bring people closer counts."""
    labelled = _labelled([each for each in remarks if each.is_near], "distance") or _labelled(remarks, "distance")
    by_cm = {cm: each for each in labelled.items() if (cm := _centimetres(each[0]))}
    if by_cm:
        settled.take("distance", *by_cm[min(by_cm)])
        return
    for remark in remarks:
        if _IS_SEPARATION.search(remark.words) and not _IS_OTHER_LENGTH.search(remark.words):
            for value in map(" ".join, _LENGTH.findall(remark.words)):
                by_cm.setdefault(_centimetres(value), (value, remark))
    closest_cm = min(filter(None, by_cm), default=None)
    if closest_cm and closest_cm < MOBILE_SEPARATION_CM:
        value, remark = by_cm[closest_cm]
        settled.ask("distance", remark, f"speaks of {value}, and no column holds a distance: give the separation")
    elif closest_cm == MOBILE_SEPARATION_CM and not is_the_answer:
        settled.take("distance", *by_cm[closest_cm])


def _centimetres(text: str) -> float:
    with suppress(ValueError):
        return notation.distance_cm(text)
    return 0


def settle_gain(settled: Settled, remarks: Sequence[Remark]) -> None:
    """Only where the file names no other gain."""
    labelled = _labelled(remarks, "gain")
    others = (each for each in remarks if each not in labelled.values())
    if len(labelled) == 1 and not any(re.search(r"db[id]|gain|增益", each.words) for each in others):
        settled.take("gain", *labelled.popitem())


def per_chain(remarks: Sequence[Remark]) -> Remark | None:
    """One which says that the power is that of a single antenna."""
    for remark in remarks:
        if found := _PER_CHAIN.search(remark.words):
            subjects = re.findall(r"power|dbm|ei?rp|功率|gain|loss|增益", remark.words[: found.end() + 10])
            is_of_power = subjects[-1] not in ("gain", "loss", "增益") if subjects else remark.is_near
            if is_of_power and not re.search(r"\b(total|sum|summed|combined)\b|总", remark.words):
                return remark
    return None


def together(remarks: Sequence[Remark]) -> Remark | None:
    """One which says that transmitters are on at the same time."""
    return next((each for each in remarks if _TOGETHER.search(each.words) and not _DENIED.search(each.words)), None)
