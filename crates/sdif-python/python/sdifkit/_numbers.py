"""Numbers of any size, to and from their digits.

Python's own `int(text)` and `str(number)` refuse more than a few thousand digits, because they take
quadratic time. Working by halves does not.
"""

from __future__ import annotations

import decimal
from decimal import Decimal

# The lowest that `sys.set_int_max_str_digits` can be is 640.
_FEW_DIGITS = 600
_FEW_BITS = 2000


def parse_integer(digits: str) -> int:
    if len(digits) <= _FEW_DIGITS:
        return int(digits)
    if digits.startswith("-"):
        return -parse_integer(digits[1:])
    low_len = len(digits) // 2
    shift: int = 10**low_len
    return parse_integer(digits[:-low_len]) * shift + parse_integer(digits[-low_len:])


def digits_of(number: int | float | Decimal) -> str | None:
    """The number as SDIF spells it, unless it is infinite or NaN."""
    if isinstance(number, int):
        exact = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)
        return str(_to_decimal(number, exact))
    if not Decimal(number).is_finite():
        return None
    return repr(number) if isinstance(number, float) else Decimal.__str__(number)


def _to_decimal(number: int, exact: decimal.Context) -> Decimal:
    if number.bit_length() <= _FEW_BITS:
        return Decimal(number)
    low_bits = number.bit_length() // 2
    high = _to_decimal(number >> low_bits, exact)
    low = _to_decimal(number & ((1 << low_bits) - 1), exact)
    return exact.fma(high, exact.power(2, low_bits), low)
