"""A frame that loses stability while its bracing is slack only sways until that is taut."""

import math

import numpy as np

from hingeline.arrays import Floats
from hingeline.solver.newton import TIGHT, Attempt, equilibrate
from hingeline.solver.step import RISE, ROTATION, Tangent

_SWAYS = (1e-3, -1e-3, 4e-3, -4e-3)


def take_up_slack(tangent: Tangent, factor: float) -> Attempt | None:
    """Leaves `x` at a stable state with a taut brace, at that load factor, if one lies near."""
    system, slack = tangent.system, tangent.system.kept["slack"].copy()
    if not slack.any():
        return None
    mode = _softest_mode(tangent)
    for sway in _SWAYS:
        tangent.advance(0.0)
        system.begin_step(RISE)
        system.x[: system.free] += sway * mode
        system.factors[system.growing] = factor
        attempt = equilibrate(system, None, TIGHT, most=20, take_up_slack=False, trust=abs(sway))
        tightened = (slack & ~system.states["slack"]).any()
        if attempt.converged and attempt.stable and tightened and system.distance(system.kept_x) < ROTATION:
            return attempt._replace(leaned_on_slack=True)
    return None


def _softest_mode(tangent: Tangent) -> Floats:
    """By inverse iteration from the path's direction."""
    system, along = tangent.system, tangent.rate[: tangent.system.free]
    tangent.advance(0.0)
    system.settings["slack_stiffness"] = 0.0
    system.linearize()
    mode = along
    for _ in range(3):
        mode = system.factor.solve((mode * system.frame.diagonal[: system.free])[None])[0]
        mode /= np.abs(mode * system.weights[: system.free]).max(initial=1e-300)
    return mode * math.copysign(1.0, np.sum(mode * along))
