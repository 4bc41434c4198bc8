"""Reads a number as typed, with either decimal mark and with groups of thousands."""

import re
import unicodedata
from functools import lru_cache

_LEADING_NUMBER = re.compile(
    r"(?P<sign>[+-]?)\s*"
    r"(?P<digits>[0-9]{1,3}(?:[ '’_][0-9]{3}(?![0-9]))+(?:[.,][0-9]*)?|[.,]?[0-9][0-9.,]*)"
    r"(?P<exponent>[eE][+-]?[0-9]+)?"
)
_INCHES = re.compile(
    r"(?:(?P<whole>[0-9]{1,3})[ -]+)?(?P<over>[0-9]{1,2})[/⁄](?P<under>2|4|8|16|32|64)"
    r'\s*(?:in|inch|inches|")',
    re.IGNORECASE,
)
_MAX_LENGTH = 80
_LOOKALIKES = str.maketrans({"º": "°", "˚": "°", "–": "-", "″": '"', "”": '"'})


@lru_cache(maxsize=1024)  # a sweep reads the same few again for every run
def split_number(text: str) -> tuple[float, str]:
    """The number that `text` starts with, and the rest of the text."""
    # Superscripts become digits below, so mark them first: 10³ must not turn into 103.
    marked = re.sub(r"[⁻⁺]?[⁰¹²³⁴-⁹]+", r"^\g<0>", text.translate(_LOOKALIKES))
    marked = re.sub("[¼-¾⅐-⅞]", r" \g<0>", marked)  # nor 1¼ into 11/4
    plain = unicodedata.normalize("NFKC", marked).replace("−", "-").strip()
    if inches := _INCHES.fullmatch(plain):
        return int(inches["whole"] or 0) + int(inches["over"]) / int(inches["under"]), "in"
    match = _LEADING_NUMBER.match(plain)
    if not match or len(plain) > _MAX_LENGTH:
        raise ValueError("it does not start with a number" if not match else "it is too long")
    digits = _with_decimal_point(re.sub(r"[ '’_]", "", match["digits"]))
    return float(match["sign"] + digits + (match["exponent"] or "")), plain[match.end() :].strip()


def _with_decimal_point(digits: str) -> str:
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        decimal, grouped = digits.replace(",", "."), digits.replace(",", "")
        raise ValueError(f"{digits} may mean {decimal} or {grouped}")
    if re.fullmatch(r"\d*[.,]?\d*", digits):
        return digits.replace(",", ".")
    for group, mark in (",.", ".,"):
        if re.fullmatch(rf"[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+(?:[{mark}]\d*)?", digits):
            return digits.replace(group, "").replace(",", ".")
    raise ValueError(f"{digits} is not a number")
