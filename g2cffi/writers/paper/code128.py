"""Code 128 (ISO/IEC 15417) for a code of letters and digits.

Only the table of symbols comes from python-barcode, whose own encoder drops a leading 99.
"""

from barcode.charsets.code128 import CODES, START_CODES, STOP, B

QUIET_ZONE = 10  # modules, which are the narrowest bars, that stay white on each side
_FINAL_BAR = "11"
_MODULUS = 103


def _symbols(code: str) -> list[int]:
    """Set C takes the digits at the end two at a time, and set B all before them one by one."""
    digits = len(code) - len(code.rstrip("0123456789"))
    first_pair = len(code) - digits + digits % 2
    singles = [B[letter] for letter in code[:first_pair]]
    pairs = [int(code[at : at + 2]) for at in range(first_pair, len(code), 2)]
    if not singles:
        return [START_CODES["C"], *pairs]
    if not pairs:
        return [START_CODES["B"], *singles]
    return [START_CODES["B"], *singles, B["TO_C"], *pairs]


def modules(code: str) -> str:
    """From left to right, "1" for black and "0" for white, without the quiet zones."""
    symbols = _symbols(code)
    check = (symbols[0] + sum(place * symbol for place, symbol in enumerate(symbols))) % _MODULUS
    pattern: str = "".join(CODES[symbol] for symbol in [*symbols, check]) + STOP + _FINAL_BAR
    return pattern
