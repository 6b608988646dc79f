"""Reading any file that holds an evaluation."""

from collections.abc import Sequence

from mpeweb import exposure

MAX_BYTES = 20_000_000


def read_any(
    content: bytes, name: str, *, rules: Sequence[str] | None = None, distance_cm: float | None = None
) -> exposure.Evaluation:
    return exposure.read_evaluation(content, rules=rules, distance_cm=distance_cm)
