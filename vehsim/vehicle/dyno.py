"""One brake against a flywheel."""

from collections.abc import Collection

from vehsim.brakes.circuit import Line
from vehsim.brakes.kinds import Brake
from vehsim.inputs.quantities import Inertia
from vehsim.inputs.table import Table, key
from vehsim.thermal.shape import Setting
from vehsim.tyre.law import Kind, TyreLaw
from vehsim.vehicle.body import FRONT, Body
from vehsim.vehicle.corner import Corner
from vehsim.vehicle.environment import Environment
from vehsim.vehicle.suspension import RIGID_CHASSIS, Chassis


class Dyno(Table):
    """One brake against a flywheel, instead of a vehicle."""

    inertia: Inertia = key(
        "Moment of inertia of all that turns, with the rotor.",
        "59.2 kg m^2",
        usual="0.0001 to 1e6 kg m²",
    )
    brake: Brake = key("The brake under test.")

    @property
    def brakes(self) -> dict[str, Brake]:
        return {"dyno": self.brake}

    def body(self, environment: Environment) -> Body:
        """To the equations, a mass on one wheel of unit radius: its speed is the shaft's."""
        return Body(
            mass=self.inertia,
            weight=self.inertia * environment.gravity,
            wheelbase=1.0,
            cg_to_rear=0.5,
            cg_height=0.0,
            drag_factor=0.0,
            downforce_factors=[0.0, 0.0],
            rolling_resistance=0.0,
        )

    def chassis(self, environment: Environment) -> Chassis:
        return RIGID_CHASSIS

    def corners(self, setting: Setting, failures: Collection[str]) -> dict[str, Corner]:
        wheel = Corner(
            FRONT,
            wheel_count=1,
            load_share=1,
            inertia=0,
            radius=1,
            tyre=TyreLaw(Kind.RIGID),
            line=Line(),
            brake=self.brake.law(setting),
        )
        return {"dyno": wheel}
