"""One component of a vector as text: `-0.7071`, `1/3`, `1/√2`, `0.5+0.5i`, `1.e-17j`."""

import math
import re
from fractions import Fraction

from canon.vectors.gaussian import number_of

Amplitude = int | Fraction | float | complex

DECIMAL = r"(?:[0-9]{1,40}[.,]?[0-9]{0,40}|\.[0-9]{1,40})(?:[eE][+-]?[0-9]{1,3})?"
_FACTOR = rf"(?:(?:{DECIMAL}\*?)?√[0-9]{{1,9}}|{DECIMAL})"
_REAL = rf"{_FACTOR}(?:/{_FACTOR})?"
_IMAGINARY = rf"(?:{_REAL}\*?)?[ijI](?:/{_FACTOR})?"
_AMPLITUDE = re.compile(rf"(?:([+-]?{_REAL})(?=[+-]|$))?([+-]?{_IMAGINARY})?")


def amplitude(text: str) -> Amplitude | None:
    """
    >>> amplitude("-1/3"), amplitude("0.5-i"), amplitude("a")
    (Fraction(-1, 3), (0.5-1j), None)
    """
    if not text or len(text) > 200 or not (match := _AMPLITUDE.fullmatch(text)):
        return None
    try:
        real = _quotient(match[1] or "0")
        if not match[2]:
            return real
        number: Amplitude = number_of(real, _quotient(re.sub(r"\*?[ijI]", "", match[2])))
        return number
    except (ZeroDivisionError, OverflowError):
        return None


def _quotient(text: str) -> int | Fraction | float:
    sign = -1 if text.startswith("-") else 1
    top, _, bottom = text.lstrip("+-").partition("/")
    a, b = sign * _factor(top), _factor(bottom)
    if not bottom:
        return a
    return Fraction(a, b) if isinstance(a, int) and isinstance(b, int) else a / b


def _factor(text: str) -> int | float:
    number, _, root = text.partition("√")
    number = number.rstrip("*").replace(",", ".") or "1"
    value = int(number) if number.isdecimal() else float(number)
    return value * math.sqrt(int(root)) if root else value
