"""The keys that a fit adjusts. Each is searched by its logarithm, and so keeps its sign."""

import math
from functools import reduce
from typing import Any, NamedTuple

from vehsim.inputs.errors import InputError, Problem
from vehsim.inputs.numbers import split_number
from vehsim.inputs.quantities import temperature_scale
from vehsim.inputs.table import Table
from vehsim.studies.variants import Variants, child_of


class Unknown(NamedTuple):
    key: str
    start: float
    unit: str
    zero: float
    """What the key's scale starts from: −273.15 for one in °C."""

    def value(self, logarithm: float) -> float:
        return self.zero + (self.start - self.zero) * math.exp(logarithm)

    def typed(self, logarithm: float, digits: int = 17) -> float | str:
        number = float(f"{self.value(logarithm):.{digits}g}")
        return f"{number!r} {self.unit}" if self.unit else number


def unknown(variants: Variants, key: str) -> Unknown:
    """It starts from the value as it was typed, or else from its default."""
    *path, name = key.split(".")
    table = reduce(child_of, path, variants.base)
    read = child_of(table, name)
    typed: Any = reduce(child_of, [*path, name], variants.written)
    if read is None:
        variants.scenario({key: ""})  # names a misspelt key
    elif not isinstance(read, float):
        raise InputError(Problem("", key, "is no quantity or ratio, so it cannot be adjusted."))
    elif typed in (None, "") and isinstance(table, Table):
        default = type(table).model_fields[name].default
        typed = read if default is None else default
    try:
        number, unit = split_number(str(typed)) if read else (0.0, "")
    except ValueError:  # it comes from a material's name, or from a lining's letters
        fault = (
            "is not written as a number. Write its start in the scenario; for a built-in "
            'material, as in material = { like = "organic-pad", density = "2500 kg/m^3" }'
        )
        raise InputError(Problem("", key, fault)) from None
    if not number and not (read and temperature_scale(unit)):
        fault = f'needs a start other than zero. Give one with its unit: --adjust "{key}=…"'
        raise InputError(Problem("", key, fault))
    size, offset = temperature_scale(unit) or (1.0, 0.0)
    return Unknown(key, number, unit, -offset / size)
