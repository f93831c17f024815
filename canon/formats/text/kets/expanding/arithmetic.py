"""Numbers in formulas. They stay exact wherever they can, and none may grow without bound."""

import cmath
import math
from fractions import Fraction
from typing import Any

from canon.errors import InputError, TooLarge
from canon.vectors.gaussian import Gaussian

Number = Any  # an int, a Fraction, a float or a complex

IMAGINARY_UNIT = Gaussian(0, 1)

_MOST_BITS = 4096
_MOST_ORDER = 10_000  # of a root of unity that is recognised as one
_FEW_ULPS = 1e-14
_QUARTER_TURNS: tuple[Number, ...] = (1, Gaussian(0, 1), -1, Gaussian(0, -1))


class Phase(complex):
    """A root of unity. It keeps its share of a turn, so that its powers gather no error."""

    turn: Fraction


def phase(turn: Fraction) -> Number:
    """
    >>> power(phase(Fraction(1, 6)), 3)
    -1
    """
    turn %= 1
    if 4 % turn.denominator == 0:
        return _QUARTER_TURNS[int(4 * turn)]
    value = Phase(cmath.exp(2j * math.pi * float(turn)))
    value.turn = turn
    return value


def exp(z: Number) -> Number:
    if z.real == 0:
        turn = float(z.imag) / math.tau
        near = Fraction(turn).limit_denominator(_MOST_ORDER)
        if abs(turn - near) <= _FEW_ULPS * abs(turn):
            return phase(near)
    return cmath.exp(z)


def call(name: str, x: Number) -> Number:
    if name == "exp":
        return exp(x)
    if x.imag:
        return getattr(cmath, name)(x)
    point = exp(1j * x)
    return point.real if name == "cos" else point.imag / (point.real if name == "tan" else 1)


def sqrt(x: Number) -> Number:
    if isinstance(x, int | Fraction) and x >= 0:
        root = Fraction(math.isqrt(x.numerator), math.isqrt(x.denominator))
        if root * root == x:
            return checked(root)
    return math.sqrt(x.real) if not x.imag and x.real >= 0 else cmath.sqrt(x)


def power(base: Number, exponent: Number) -> Number:
    if isinstance(exponent, int):
        if isinstance(base, Phase):
            return phase(base.turn * exponent)
        if base in _QUARTER_TURNS:
            return _QUARTER_TURNS[_QUARTER_TURNS.index(base) * exponent % 4]
        if isinstance(base, int | Fraction):
            if (_bits(base) - 1) * abs(exponent) > _MOST_BITS:
                raise _too_long()
            return checked(Fraction(base) ** exponent)
    return sqrt(base) if exponent == 0.5 else checked(base**exponent)


def inverse(x: Number) -> Number:
    if isinstance(x, Phase):
        return phase(-x.turn)
    if isinstance(x, Gaussian):
        return x.conjugate() * inverse(x.real**2 + x.imag**2)
    return checked(1 / Fraction(x)) if isinstance(x, int | Fraction) else 1 / x


def checked(x: Number) -> Number:
    """The same number, as an int if it is a whole fraction."""
    if isinstance(x, int | Fraction):
        if _bits(x) > _MOST_BITS:
            raise _too_long()
        return x.numerator if x.denominator == 1 else x
    if isinstance(x, Gaussian) and max(map(_bits, x.parts)) > _MOST_BITS:
        raise _too_long()
    if not abs(x) < 1e300:
        raise TooLarge("a number passes the limit of 1e300")
    return x


def whole(x: Number, what: str) -> int:
    if x.imag or x.real != int(x.real):
        raise InputError(
            f"{what} must be a whole number, and is {complex(x):.3g}".replace("+0j", "")
        )
    return int(x.real)


def _bits(x: int | Fraction) -> int:
    return max(x.numerator.bit_length(), x.denominator.bit_length())


def _too_long() -> TooLarge:
    return TooLarge(f"a number passes the limit of {_MOST_BITS} binary digits")
