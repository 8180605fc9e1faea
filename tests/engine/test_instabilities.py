"""Which instabilities end the path, which are passed, and what the result says of them."""

from math import isnan, nan, pi, sqrt

import numpy as np
import pytest
from pytest import approx
from random_frames import random_frame

from hingeline.solver.system import _distance
from small_frames import AREA, BF, EI, EI_MINOR, MP, PY, TF, analyze, beam, codes, frame, solve, uniform


def toggle(rise, load):
    nodes, loads = {"A": (0, 0), "B": (10, rise), "C": (20, 0)}, {"nodal": [{"node": "B", "fz": -load}]}
    return frame(nodes, {"AB": {}, "BC": {}}, {"A": "fixed", "C": "fixed"}, loads, "elastic_plastic_hinge")


@pytest.mark.parametrize("core", [0.6, 0.8])
def test_a_straight_column_ends_at_its_tangent_modulus_load(core):
    """Engesser and Shanley: under Lehigh's residual stresses only the flanges' elastic core, cubed, bends."""
    flanges = 2 * BF * TF / AREA
    tension = 0.3 * (flanges / 2) / (1 - flanges / 2)
    spread = 0.3 + tension
    load = PY * (1 + tension - spread * core - flanges * spread * (1 - core) ** 2 / 2)
    length = pi * sqrt(EI_MINOR * core**3 / load)
    loads = {"nodal": [{"node": "B", "fx": -load}]}
    found = solve(beam(length, loads, "plastic_zone", member={"web_direction": [0, 1, 0]}))
    assert (found.limit_evidence, found.limit_load_factor) == ("bifurcation", approx(1, rel=0.02))


@pytest.mark.parametrize(("load", "severity", "verdict"), [(100, "warning", "pass"), (140, "error", "incomplete")])
def test_loads_that_are_carried_only_after_a_snap_do_not_pass(load, severity, verdict):
    """The shallow arch snaps near 132 kN. Flat, it is a beam, with the rigid-plastic limit 8Mp/L."""
    result = analyze(toggle(0.4, load))
    assert result.combinations[0].limit_load_factor == approx(8 * MP / 20 / load, rel=0.01)
    assert (codes(result)["snap"].severity, result.verdict) == (severity, verdict)


def test_a_deep_snap_is_the_limit():
    """Simple plastic theory: arching lifts the peak above the flat beam's 8Mp/L, and nothing lies beyond it."""
    result = analyze(toggle(0.8, 8 * MP / 20))
    assert result.combinations[0].limit_evidence == "falling_path"
    assert result.combinations[0].limit_load_factor > 1
    assert "snap" not in codes(result)


@pytest.mark.parametrize("method", ["refined_hinge", "elastic_plastic_hinge", "plastic_zone"])
def test_a_brittle_connection_ends_the_path(method):
    """Slope-deflection: ends of stiffness k take wL²/12 / (1 + 2EI/kL), which here breaks them at load factor 0.9."""
    strength, turn = 0.3 * MP, 0.002
    w = 12 * strength / 36 * (1 + 2 * EI * turn / (6 * strength)) / 0.9
    law = {"multilinear": {"rotations": [turn, 1.2 * turn], "moments": [strength, 0.1 * strength]}}
    ends = {"start_connection": "c", "end_connection": "c"}
    data = beam(6, {"distributed": [uniform(-w)]}, method, ("fixed", ["uz", "ry"]), ends)
    result = analyze(data | {"connections": [{"id": "c", "major": law}]})
    assert (result.verdict, result.combinations[0].limit_load_factor) == ("fail", approx(0.9, rel=0.02))


@pytest.mark.parametrize(
    ("seed", "method"),
    [
        *((seed, "refined_hinge") for seed in (105, 144, 401)),
        *((seed, "tangent_modulus") for seed in (34, 265, 828)),
        *((seed, "elastic_plastic_hinge") for seed in (193, 865)),
        *((seed, "plastic_zone") for seed in (71, 230, 605)),
    ],
)
def test_a_short_unstable_stretch_gives_one_limit_at_any_step(seed, method):
    data = random_frame(seed)[0]
    usual, halved = (solve(data | {"analysis": {"code": "none", "method": method, "step_scale": s}}) for s in (1, 0.5))
    assert halved.limit_load_factor == approx(usual.limit_load_factor, rel=5e-3)


def test_a_slim_margin_in_minor_axis_sway_is_pointed_out():
    """By `plastic_zone`, which the acceptance cases hold to OpenSees, this frame does not carry its loads."""
    data = random_frame(478)[0] | {"combinations": [{"id": "C", "factors": {"gravity": 1.62}}]}
    assert "method_may_be_unsafe" in codes(analyze(data))
    assert solve(data | {"analysis": {"code": "none", "method": "plastic_zone"}}).status == "collapsed"


def test_a_slim_margin_of_elastic_plastic_hinges_in_space_is_pointed_out():
    """By `plastic_zone`, this frame does not carry its loads either."""
    data = random_frame(1448)[0] | {"combinations": [{"id": "C", "factors": {"gravity": 1.36, "wind": 1.36}}]}
    hinges, zones = ({"code": "none", "method": method} for method in ("elastic_plastic_hinge", "plastic_zone"))
    assert "method_may_be_unsafe" in codes(analyze(data | {"analysis": hinges}))
    assert solve(data | {"analysis": zones}).status == "collapsed"


@pytest.mark.parametrize("place", range(3))
def test_a_diverged_state_is_at_no_finite_distance(place):
    """IEEE 754's `maximum` propagates NaN."""
    x = np.ones(3)
    x[place] = nan
    assert isnan(_distance(np.ones(3), x, np.zeros(3)))
