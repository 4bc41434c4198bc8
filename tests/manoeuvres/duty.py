"""The liftback's figures and manoeuvres that the tests of long duties share."""

from tests.support import (
    FRONT_GAIN,
    MASS,
    REAR_GAIN,
    SPEED,
    run,
)

KINETIC = MASS * SPEED**2 / 2
FRONT_SHARE = FRONT_GAIN / (FRONT_GAIN + REAR_GAIN) / 2


def instead(**keys):
    """A manoeuvre in place of the liftback's stop."""
    return {"speed": "", "deceleration": "", **keys}


def descent(grade=-0.06, speed=10.0, length=3000.0, **vehicle):
    manoeuvre = instead(type="descent", speed=speed, length=length)
    return run(vehicle=vehicle, road={"grade": grade}, manoeuvre=manoeuvre)
