"""After a step has converged: were the hinges in their places, and as soft as they should have been?"""

import math

from hingeline.compiled import inner_kernel, kernel
from hingeline.elements.moving_hinge import chase_peak, level_at, relieve_neighbours
from hingeline.elements.records import SUDDEN, Record, Records
from hingeline.elements.softening import as_spring, blend, is_soft, set_softness, softness, spring_slip

_RELIEVED_LEVEL = 1.005
_DAMPING = 0.25  # the share of a wrong spring that is kept, since its correction overshoots


@inner_kernel
def _resoften(element: Record, site: Record, tolerance: float) -> bool:
    """Corrects a spring that was set for other forces than the step has reached."""
    used = as_spring(site.softness)
    due = softness(element, site, (site.force[0], site.force[1], site.force[2]), False)
    slipped, owed, error = spring_slip(site, used), spring_slip(site, due), 0.0
    for p in range(2):
        if site.compliance[p] > 0:  # over the rotation at which that end would yield
            error += abs(owed[p] - slipped[p]) * 4 / (element.length * element.flexibility[p] * element.strength[p + 1])
    if error > tolerance:
        set_softness(site, blend(due, used, _DAMPING), False)
    return error > tolerance


@kernel
def review_step(
    elements: Records, states: Records, kept: Records, sites: Records, loads: Records, tolerance: float
) -> tuple[int, int]:
    """After convergence, corrects the hinges' places and springs. Returns how many were wrong, and how many are soft.

    If none was wrong, the tangent gets the springs of the step's end, by which its stability is judged.
    """
    wrong = soft = 0
    for e in range(len(elements)):
        element = elements[e]
        for s in range(element.sites[0], element.sites[1] if tolerance < math.inf else 0):
            site = sites[s]
            if site.window[1] > site.window[0] and chase_peak(element, states[e], kept[e], site, loads):
                wrong += 1
            elif site.relieved and level_at(element, states[e], site) > _RELIEVED_LEVEL:
                site.relieved = False
                wrong += 1
            elif site.axis < 0 and element.softening != SUDDEN and not site.dormant:
                wrong += _resoften(element, site, tolerance)
    if wrong:
        relieve_neighbours(elements, states, sites)
    for element in elements[: 0 if wrong else len(elements)]:
        for s in range(element.sites[0], element.sites[1] if element.softening != SUDDEN else 0):
            site = sites[s]
            if site.axis < 0 and not site.dormant:
                set_softness(site, softness(element, site, (site.force[0], site.force[1], site.force[2]), True), True)
                soft += is_soft(site.softness) or is_soft(site.tangent_softness)
    return wrong, soft
