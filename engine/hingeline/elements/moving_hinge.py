"""The hinge that moves to the peak of the force state, inside its window of the element."""

from hingeline.compiled import inner_kernel
from hingeline.elements.beam_column import section_forces
from hingeline.elements.peaks import FORCE_STATE, inner_peak, level_of
from hingeline.elements.records import FIBRES, Record, Records
from hingeline.elements.sites import forces_at_site, place_site

_OVERSHOOT = 3e-4
_BESIDE = 0.1  # of the window


@inner_kernel
def find_peak(element: Record, state: Record, site: Record, loads: Records) -> float:
    return inner_peak(element, state, loads, FORCE_STATE, (0.0, 0.0, 0.0, 0.0), site.window[0], site.window[1])


@inner_kernel
def move(element: Record, kept: Record, site: Record, loads: Records, position: float) -> None:
    """What a hinge has slipped so far stays where it happened, in the element's history."""
    site.dormant = position < 0
    if site.dormant:
        site.active = False
    else:
        place_site(element, site, loads, position)
        site.kept_force[0], site.kept_force[1], site.kept_force[2] = section_forces(
            element, kept, loads, position, False
        )


@inner_kernel
def chase_peak(element: Record, state: Record, kept: Record, site: Record, loads: Records) -> bool:
    """Moves a hinge whose peak has left it and passed the surface."""
    # A dormant hinge's peak can only come out from under a hinge at the edge of its window.
    near = state.slips[1] != 0 or state.slips[3] != 0 if site.dormant else site.predicted > 0.8
    position = find_peak(element, state, site, loads) if near else -1.0
    if position < 0:
        return False
    axial, major, minor = section_forces(element, state, loads, position, False)
    here = 1.0 if site.dormant else level_of(element, site.force[0], site.force[1], site.force[2])
    if level_of(element, axial, major, minor) <= max(here, 1.0) + _OVERSHOOT:
        return False
    move(element, kept, site, loads, position)
    site.predicted = level_of(element, axial, major, minor)
    return True


@inner_kernel
def level_at(element: Record, state: Record, site: Record) -> float:
    axial, major, minor = forces_at_site(element, state, site)
    return level_of(element, axial, major, minor)


@inner_kernel
def relieve_neighbours(elements: Records, states: Records, sites: Records) -> None:
    """Keeps a fixed hinge from yielding while a moving one, close by and more loaded, takes over from it.

    With both yielding, the short link between them would be a mechanism that Newton's method cannot leave.
    """
    for site in sites:
        if site.dormant or site.window[1] == site.window[0] or site.predicted < 0.995:
            continue
        along = (site.position - site.window[0]) / (site.window[1] - site.window[0])
        if elements[site.element].surface != FIBRES and abs(along - 0.5) > 0.5 - _BESIDE:
            for k in range(2):
                index = site.neighbours[int(along > 0.5), k]
                other = sites[index]
                if index >= 0 and level_at(elements[other.element], states[other.element], other) < site.predicted:
                    other.relieved = True
