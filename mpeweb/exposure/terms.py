"""A limit as a function of frequency: coefficient × f^exponent. It is data, and is never executed."""

import re
from dataclasses import dataclass
from typing import Annotated

from pydantic import PlainSerializer, PlainValidator

from mpeweb.exposure.figures import plain

MAX_TERM_LENGTH = 80

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?"
_F = rf"f(?:\^(?P<exponent>-?{_NUMBER}))?"
_FORMS = [
    re.compile(form)
    for form in (
        rf"(?P<coefficient>-?{_NUMBER})",
        rf"(?:(?P<coefficient>-?{_NUMBER})\*?)?{_F}(?:/(?P<divisor>{_NUMBER}))?",
        rf"(?P<coefficient>-?{_NUMBER})(?P<inverse>/){_F}",
    )
]
_SPELLINGS = {"·": "*", "×": "*", "²": "^2", "√f": "f^0.5", "−": "-", " ": ""}


@dataclass(frozen=True, slots=True)
class Term:
    """coefficient × f^exponent / divisor, with f in MHz. The divisor keeps "f/1500" exact."""

    coefficient: float
    exponent: float = 0.0
    divisor: float = 1.0

    def at(self, frequency_mhz: float) -> float:
        return float(self.coefficient * frequency_mhz**self.exponent / self.divisor)

    def __str__(self) -> str:
        coefficient = plain(self.coefficient)
        if self.exponent == 0:
            return plain(self.coefficient / self.divisor)
        inverse = self.exponent < 0 and self.divisor == 1
        exponent = -self.exponent if inverse else self.exponent
        power = "f" if exponent == 1 else f"f^{plain(exponent)}"
        if inverse:
            return f"{coefficient}/{power}"
        product = power if self.coefficient == 1 else f"{coefficient} {power}"
        # "f^2/4" would not be read back, and "f^2.0/4" is.
        is_unclear = re.search(r"\^-?\d$", product) and len(plain(self.divisor)) == 1
        return product if self.divisor == 1 else f"{product}{'.0' if is_unclear else ''}/{plain(self.divisor)}"


def read_term(written: object) -> Term:
    """Reads a limit as regulations write it: 27.5, f/1500, 180/f^2 or 0.02619 f^0.6834."""
    if len(text := str(written).lower()) > MAX_TERM_LENGTH:
        raise ValueError(f"a limit is written in at most {MAX_TERM_LENGTH} characters")
    if re.search(r"[\d.]\s+[\d.]", text):
        raise ValueError(f'"{written}" has a space inside a number')
    for spelling, meaning in _SPELLINGS.items():
        text = text.replace(spelling, meaning)
    if re.search(r"\^-?\d/\d$", text):
        raise ValueError(f'"{written}" could be a root or a quotient: write the exponent as a decimal, like f^0.5')
    match = next(filter(None, (form.fullmatch(text) for form in _FORMS)), None)
    if match is None:
        raise ValueError(f'cannot read "{written}": write it like 27.5, f/1500, 180/f^2 or 0.02619 f^0.6834')
    parts = match.groupdict()
    exponent = float(parts["exponent"] or 1) if "exponent" in parts else 0.0
    term = Term(
        float(parts["coefficient"] or 1),
        -exponent if "inverse" in parts else exponent,
        float(parts.get("divisor") or 1),
    )
    if term.coefficient <= 0 or term.divisor <= 0:
        raise ValueError("a limit must be more than 0")
    if abs(term.exponent) > 4 or not all(1e-12 <= number <= 1e12 for number in (term.coefficient, term.divisor)):
        raise ValueError("the exponent must lie between -4 and 4, and other numbers between 1e-12 and 1e12")
    return term


WrittenTerm = Annotated[Term, PlainValidator(read_term), PlainSerializer(str, return_type=str)]
