"""The range in which a key's value is plausible. Outside it, a slip of the unit is more likely."""

import re
from functools import cache

from vehsim.inputs.quantities import ZERO_CELSIUS, Angular
from vehsim.inputs.units import everyday_size


def is_usual(value: object, span: str) -> bool:
    """`span` is like "0.5 to 15 m". Zero is always meant, and a dyno may turn at any speed."""
    if not isinstance(value, float) or isinstance(value, Angular) or not value:
        return True
    lowest, highest = _bounds(span)
    return lowest <= value <= highest


@cache
def _bounds(span: str) -> tuple[float, float]:
    match = re.fullmatch(r"(\S+) to (\S+) ?(.*)", span)
    assert match, span
    unit = match[3].replace("²", "^2").replace("³", "^3")
    size, zero = everyday_size(unit), ZERO_CELSIUS * (unit == "°C")
    return zero + float(match[1]) * size, zero + float(match[2]) * size
