"""What speeds the vehicle up again."""

import math
from typing import NamedTuple

from vehsim.brakes.absorber import AxleChoice, Axles
from vehsim.inputs.quantities import Power
from vehsim.inputs.table import Table, key


class DriveLaw(NamedTuple):
    axles: Axles = Axles.BOTH
    max_power: float = math.inf


class Drive(Table):
    """It gives what a manoeuvre needs, within its power and the tyres' grip."""

    axle: AxleChoice = key("`front`, `rear` or `both`.", "rear", "both")
    max_power: Power | None = key(
        "At the wheels. No limit by default.", "110 kW", None, usual="0.2 to 5000 kW"
    )

    def law(self) -> DriveLaw:
        return DriveLaw(Axles[self.axle.upper()], self.max_power or math.inf)
