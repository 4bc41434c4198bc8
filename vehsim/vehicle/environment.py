"""Gravity and air."""

from typing import Annotated

from vehsim.inputs.quantities import Acceleration, Temperature, not_negative
from vehsim.inputs.table import Table, key
from vehsim.thermal.convection import Air


class Environment(Table):
    """Gravity and air."""

    gravity: Acceleration = key(
        "Acceleration of gravity.", "9.81 m/s^2", "9.80665 m/s^2", usual="1 to 25 m/s²"
    )
    air_density: Annotated[float, not_negative("a density", "kg/m^3")] = key(
        "Density of the air.", "1.1 kg/m^3", "1.204 kg/m^3", usual="0.01 to 2 kg/m³"
    )
    temperature: Temperature = key(
        "Temperature of the air.", "35 degC", "20 degC", usual="-70 to 150 °C"
    )

    @property
    def air(self) -> Air:
        return Air(self.temperature, self.air_density, self.gravity)
