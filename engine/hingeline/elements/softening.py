"""Gradual yielding before a hinge forms, as a spring in series whose flexibility is fixed through a step."""

import math

from hingeline.arrays import Floats
from hingeline.compiled import inner_kernel
from hingeline.elements.peaks import level_of
from hingeline.elements.records import MINOR_AXIS, Record, Records

Forces = tuple[float, float, float]
# A flexibility that always acts: major, minor, and their coupling. Then a vector g: g·gᵀ acts while the moment grows.
Spring = tuple[float, float, float, float, float]

_LEAST_STIFFNESS = 0.05
_NO_MOMENT = 1e-4  # of Mp
_GAUSS = ((0.0338, 0.0857), (0.1694, 0.1804), (0.3807, 0.2339), (0.6193, 0.2339), (0.8306, 0.1804), (0.9662, 0.0857))


@inner_kernel
def parabolic(level: float) -> float:
    """Kim and Choi's η (eq 14), as the spring that leaves a propped end the stiffness 4ηEI/L: in units of L/EI."""
    eta = max(4 * level * (1 - level), _LEAST_STIFFNESS) if level > 0.5 else 1.0
    return (1 - eta) / eta / 4


@inner_kernel
def minor_axis_modulus(p: float, moment: float) -> float:
    """The guidelines' modified tangent modulus for minor bending (eq 3.4), over E."""
    p = max(p, 0.25 - 0.325 * moment)
    return max(min(1.0, (1 + 2 * p) * (1 - p - 0.65 * moment)), 0.02)


@inner_kernel
def _minor_axis(p: float, moment: float) -> float:
    """What that modulus, fading linearly along the element, adds to this end's flexibility: in units of L/EtI."""
    ratio, flexibility = minor_axis_modulus(p, moment) / minor_axis_modulus(p, 0.0), 0.0
    if ratio < 1:
        for along, weight in _GAUSS:
            flexibility += weight * (1 - along) ** 2 * (1 / (ratio + (1 - ratio) * along) - 1)
    return flexibility


@inner_kernel
def softness(element: Record, site: Record, forces: Forces, at_end: bool) -> Spring:
    """The spring for a step from the site's history to `forces`: its mean over the step, or its value at the end."""
    major, minor, start = site.compliance[0], site.compliance[1], site.kept_force
    if element.softening == MINOR_AXIS:
        mean = 0.0
        for along, weight in ((0.2113, 0.5), (0.7887, 0.5)):
            part = 1.0 if at_end else along
            p = max(-start[0] - part * (forces[0] - start[0]), 0.0) / element.strength[0]
            mean += weight * _minor_axis(p, abs(start[2] + part * (forces[2] - start[2])) / element.strength[2])
        return 0.0, 0.0, 0.0, 0.0, math.sqrt(mean * minor)

    before = min(level_of(element, start[0], start[1], start[2]), 1.0)
    after = min(level_of(element, forces[0], forces[1], forces[2]), 1.0)
    least, most = (after, after) if at_end else (min(before, after), max(before, after))
    if most <= 0.5:
        return 0.0, 0.0, 0.0, 0.0, 0.0
    low = max(least, 0.5)
    spring = (parabolic(low + 0.2113 * (most - low)) + parabolic(low + 0.7887 * (most - low))) / 2
    if least < 0.5:
        spring *= (most - 0.5) / (most - least)
    mz, my = forces[1], forces[2]
    if not at_end and major * mz * start[1] + minor * my * start[2] > 0:
        mz, my = (mz + start[1]) / 2, (my + start[2]) / 2
    # Yielding does not undo itself while the moment falls, so the spring then acts only across the moment. A tube's
    # side walls stay elastic, so there it acts only along the moment: else a buckled tube would seem to roll over.
    z, y = major * mz, minor * my
    least = major * (_NO_MOMENT * element.strength[1]) ** 2 + minor * (_NO_MOMENT * element.strength[2]) ** 2 + 1e-300
    work = z * mz + y * my + least
    across = spring * least / work if 0 < major < 1.5 * minor < 2.25 * major else spring
    along = math.sqrt(spring / work)
    return (
        across * (major - z * z / work),
        across * (minor - y * y / work),
        -across * z * y / work,
        along * z,
        along * y,
    )


@inner_kernel
def is_soft(spring: Floats) -> bool:
    return bool(spring[0] + spring[1] + abs(spring[3]) + abs(spring[4]) > 0)


@inner_kernel
def growth(site: Record, major: float, minor: float) -> float:
    """How far the moment has grown in this step, along a vector: one that reverses grows only from zero."""
    before = major * site.kept_force[1] + minor * site.kept_force[2]
    now: float = major * site.force[1] + minor * site.force[2]
    return now - min(max(now, min(before, 0.0)), max(before, 0.0))


@inner_kernel
def spring_slip(site: Record, spring: Spring) -> tuple[float, float]:
    major, minor = site.force[1] - site.kept_force[1], site.force[2] - site.kept_force[2]
    grown = growth(site, spring[3], spring[4])
    return (
        spring[0] * major + spring[2] * minor + spring[3] * grown,
        spring[2] * major + spring[1] * minor + spring[4] * grown,
    )


@inner_kernel
def blend(a: Spring, b: Spring, share: float) -> Spring:
    """With a share of `b`."""
    rest, side = 1 - share, math.copysign(share, a[3] * b[3] + a[4] * b[4])
    return (
        rest * a[0] + share * b[0],
        rest * a[1] + share * b[1],
        rest * a[2] + share * b[2],
        rest * a[3] + side * b[3],
        rest * a[4] + side * b[4],
    )


@inner_kernel
def as_spring(stored: Floats) -> Spring:
    return stored[0], stored[1], stored[2], stored[3], stored[4]


@inner_kernel
def set_softness(site: Record, spring: Spring, tangent_only: bool) -> None:
    for i in range(5):
        site.tangent_softness[i] = spring[i]
        if not tangent_only:
            site.softness[i] = spring[i]


@inner_kernel
def soften(element: Record, site: Record, planes: Records, forces: Forces) -> None:
    """Sets the spring for a step that is predicted to reach `forces`."""
    reach = site.reach
    if site.window[1] > site.window[0]:  # near its window's edge a moving site would double its neighbour
        along = (site.position - site.window[0]) / (site.window[1] - site.window[0])
        reach *= 4 * along * (1 - along)
    for p in range(2):
        site.compliance[p] = reach * planes[p].flexibility if element.bends[p] else 0.0
    set_softness(site, softness(element, site, forces, False), False)
