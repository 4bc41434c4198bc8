"""The calliper and its fluid, as stores of heat."""

from typing import Annotated

from vehsim.inputs.quantities import ZERO_CELSIUS, Mass, Temperature
from vehsim.inputs.table import Table, key, one_of
from vehsim.thermal.material import SpecificHeat

BOILING_POINTS_C = {
    "dot-3": 205,
    "dot-3-wet": 140,
    "dot-4": 230,
    "dot-4-wet": 155,
    "dot-5.1": 260,
    "dot-5.1-wet": 180,
}
"""The least that FMVSS 116 allows. Wet fluid has taken up water, as it does in service."""


class Calliper(Table):
    """The calliper and its fluid."""

    mass: Mass | None = key("By default 60 % of the ring's.", "3 kg", None, usual="0.03 to 3000 kg")
    specific_heat: SpecificHeat = key("By default that of iron.", "900 J/(kg K)", "460 J/(kg K)")
    fluid: Annotated[str, one_of(BOILING_POINTS_C)] = key(
        f"The grade of fluid: {', '.join(f'`{name}`' for name in BOILING_POINTS_C)}.",
        "dot-4-wet",
        "dot-4",
    )
    boiling_point: Temperature | None = key(
        "Overrides the grade's.", "310 degC", None, usual="90 to 400 °C"
    )

    @property
    def fluid_limit(self) -> float:
        return self.boiling_point or BOILING_POINTS_C[self.fluid] + ZERO_CELSIUS
