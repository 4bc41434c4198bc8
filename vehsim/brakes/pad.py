"""The patch on which a pad rubs."""

import math

from vehsim.brakes.annulus import WEAR_HELP, Wear, friction_radius, ring_area
from vehsim.inputs.quantities import Arc, Area, Length
from vehsim.inputs.table import Conflicts, Table, key, rule


class Pad(Table):
    """One pad, as a sector of a ring."""

    inner_radius: Length = key("Inner radius of the rubbed band.", "95 mm")
    outer_radius: Length = key("Outer radius of the rubbed band.", "156 mm", usual="5 to 4000 mm")
    angle: Arc = key("The whole arc that the pad covers.", "45 deg", usual="2 to 360 deg")
    area: Area | None = key(
        "Area of one pad. By default the sector's.", "6100 mm^2", None, usual="0.2 to 20000 cm²"
    )
    thickness: Length = key(
        "Thickness of the lining, without the backplate.", "12 mm", "10 mm", usual="0.3 to 80 mm"
    )
    contact: Wear = key(WEAR_HELP, "new", "worn")

    @rule
    def _has_width(self) -> Conflicts:
        if self.inner_radius >= self.outer_radius:
            yield "inner_radius", f"must be below outer_radius ({self.outer_radius * 1e3:g} mm)."

    @rule
    def _fits_the_band(self) -> Conflicts:
        if self.area is not None and 0 < self.band_area * 1.001 < self.area:
            band = f"{self.band_area * 1e6:.0f} mm^2"
            yield "area", f"exceeds the whole rubbed band ({band}). Give the area of one pad."

    @property
    def band_area(self) -> float:
        """Area that the pad sweeps on one face [m²]."""
        return ring_area(self.inner_radius, self.outer_radius)

    @property
    def contact_area(self) -> float:
        return self.area or self.band_area * self.angle / math.tau

    @property
    def friction_radius(self) -> float:
        """Radius at which the friction force acts [m]."""
        return friction_radius(self.inner_radius, self.outer_radius, self.contact)
