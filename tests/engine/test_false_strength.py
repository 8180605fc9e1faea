"""Frames that an analysis could make look stronger, or weaker, than they are."""

from math import pi, sqrt

import pytest
from pytest import approx
from random_frames import random_frame

from hingeline.model.analysis import INELASTIC_METHODS
from small_frames import EI, EI_MINOR, FY, MP, PY, analyze, beam, codes, frame, solve, uniform

every_method = pytest.mark.parametrize("method", INELASTIC_METHODS)
AUTOMATIC = {"out_of_plumb": {}, "out_of_straightness": {}}
PIN, ROD = {"behavior": "truss"}, {"behavior": "tension_only", "section": "rod"}
BAY, FEET = {"A": (0, 0), "B": (0, 3), "C": (4, 3), "D": (4, 0)}, {"A": "pinned", "D": "pinned"}


@every_method
@pytest.mark.parametrize(("ends", "coefficient", "tolerance"), [("fixed", 16, 0.015), ("pinned", 8, 0.05)])
def test_a_beam_gets_no_credit_for_hanging(method, ends, coefficient, tolerance):
    """Rigid-plastic theory, though both ends are held against sliding."""
    found = solve(beam(6, {"distributed": [uniform(-1.2 * coefficient * MP / 36)]}, method, (ends, ends)))
    assert (found.status, found.limit_load_factor) == ("collapsed", approx(1 / 1.2, rel=tolerance))


@every_method
def test_a_cambered_beam_gets_no_credit_for_hanging(method):
    """Rigid-plastic theory: 8Mp/L."""
    nodes, loads = {"A": (0, 0), "B": (10, 0.2), "C": (20, 0)}, {"nodal": [{"node": "B", "fz": -8 * MP / 20}]}
    found = solve(frame(nodes, {"AB": {}, "BC": {}}, {"A": "fixed", "C": "fixed"}, loads, method))
    assert (found.limit_evidence, found.limit_load_factor) == ("mechanism", approx(1, rel=0.035))


@every_method
def test_a_girder_gets_no_credit_for_hanging_when_a_beam_frames_into_it(method):
    """By statics the pinned beam takes nothing, so the limit is that of the girder alone."""
    nodes, loads = {"A": (0, 0, 0), "B": (3, 0, 0), "C": (6, 0, 0)}, {"nodal": [{"node": "B", "fz": -4 * MP / 6}]}
    members, supports = {"AB": {}, "BC": {}}, {"A": ["ux", "uy", "uz", "rx"], "C": "pinned"}
    alone = solve(frame(nodes, members, supports, loads, method, None))
    members["BD"], supports["D"] = {"start_connection": "pinned"}, ["ux", "uz"]
    found = solve(frame(nodes | {"D": (3, 4, 0)}, members, supports, loads, method, None))
    assert (found.limit_evidence, found.limit_load_factor) == ("mechanism", approx(alone.limit_load_factor, rel=0.01))
    assert found.limit_load_factor == approx(1, rel=0.07)


def test_a_yielded_zone_obeys_the_rotation_cap():
    data = beam(6, {"distributed": [uniform(-8 * MP / 36)]}, "plastic_zone")
    data["materials"][0]["hardening"] = 0.02
    found = solve(data)
    assert (found.limit_evidence, found.hinges[0].plastic_rotation) == ("deformation_cap", approx(0.1, rel=0.03))


@pytest.mark.parametrize("method", ["refined_hinge", "tangent_modulus", "plastic_zone"])
@pytest.mark.parametrize("beside", ["girts", "bracket", "soft spring"])
def test_what_does_not_hold_a_column_does_not_remove_its_bow(method, beside):
    """The limit is that of the same column given a bow of L/1000 by hand."""

    def limit(member, options):
        nodes = {"A": (0, 0, 0), "B": (0, 0, 12), "P": (0, 0, 3), "Q": (0, 0, 6), "R": (0, 0, 9), "S": (0.3, 0, 6)}
        supports = {"A": ["ux", "uy", "uz", "rz"], "B": ["ux", "uy"], "P": ["uy"], "Q": ["uy"], "R": ["uy"]}
        members = {"AB": member} | ({"QS": {}} if beside == "bracket" else {})
        data = frame(nodes, members, supports, {"nodal": [{"node": "B", "fz": -1500}]}, method, None, options)
        if beside == "soft spring":
            data["supports"][3]["springs"] = {"ux": 1}
        return solve(data).limit_load_factor

    assert limit({}, {"out_of_straightness": {}}) == approx(limit({"bow": [0.012, 0, 0]}, {}), rel=0.03)


@pytest.mark.parametrize("method", ["refined_hinge", "plastic_zone"])
@pytest.mark.parametrize("load", [0, -1])
def test_the_bow_of_a_strut_that_is_free_to_spin_does_not_swing(method, load):
    """Splitting a member changes nothing, and a spin about its chord does no work."""

    def limit(nodes, members):
        loads = {"nodal": [{"node": "B", "fx": -200}], "distributed": [uniform(load, name) for name in members]}
        nodes, supports = nodes | {"A": (0, 0, 0), "B": (9, 0, 0)}, {"A": "pinned", "B": ["uy", "uz"]}
        return solve(
            frame(nodes, members, supports, loads, method, None, {"out_of_straightness": {}})
        ).limit_load_factor

    assert limit({"N": (4.5, 0, 0)}, {"AN": {}, "NB": {}}) == approx(limit({}, {"AB": {}}), rel=0.005)


def test_light_wind_does_not_keep_the_weak_direction_plumb():
    def limit(wind):
        loads = {"nodal": [{"node": "B", "fz": -0.8 * pi**2 * EI_MINOR / 64, "fx": wind}]}
        return solve(
            frame({"A": (0, 0, 0), "B": (0, 0, 4)}, {"AB": {}}, {"A": "fixed"}, loads, "plastic_zone", None, AUTOMATIC)
        ).limit_load_factor

    assert limit(15) <= limit(2) <= 1.002 * limit(0)


@every_method
def test_a_growing_settlement_leaves_a_mechanism_load_unchanged(method):
    """The theorems of plastic collapse."""
    loads = {"distributed": [uniform(-8 * MP / 36)], "settlements": [{"node": "B", "uz": -0.01}]}
    assert solve(beam(6, loads, method, ("fixed", ["uz", "ry"]))).limit_load_factor == approx(2, rel=0.012)


@pytest.mark.parametrize("method", ["refined_hinge", "elastic_plastic_hinge"])
@pytest.mark.parametrize("node", [3.55, 3.6, 3.7])
def test_a_hinge_leaves_a_node_for_the_peak(method, node):
    """A propped cantilever in compression, split near its peak, against the same beam in one piece."""
    loads = {"distributed": [uniform(-100)], "nodal": [{"node": "B", "fx": -200}]}
    whole = solve(beam(6, loads, method, ("fixed", ["uz"])))
    loads["distributed"] = [uniform(-100, "AN"), uniform(-100, "NB")]
    split = solve(
        frame(
            {"A": (0, 0), "N": (node, 0), "B": (6, 0)}, {"AN": {}, "NB": {}}, {"A": "fixed", "B": ["uz"]}, loads, method
        )
    )
    assert split.limit_load_factor == approx(whole.limit_load_factor, rel=0.02)


def test_losing_stability_while_the_rods_are_slack_is_no_limit():
    """This frame sways through its slack at 0.84; `plastic_zone` and the other step size carry it to 1.0."""
    data = random_frame(177)[0]
    data["analysis"] |= {"method": "tangent_modulus", "step_scale": 0.5}
    assert solve(data).limit_load_factor > 0.97


@pytest.mark.parametrize("method", ["linear", "refined_hinge"])
def test_rods_given_by_area_are_checked_in_tension_only(method):
    """AISC 360-22 D2: 0.9·Fy·A. The slack rod's own weight does not compress it."""
    loads = {"self_weight": 1, "nodal": [{"node": "B", "fx": 50}]}
    members = {"AB": PIN, "BC": PIN, "DC": PIN, "AC": ROD, "DB": ROD}
    result = analyze(frame(BAY, members, FEET, loads, method, options={"code": "aisc360_lrfd"}))
    assert result.verdict == "pass"
    assert result.members[3].utilization == approx(62.5 / (0.9 * FY * 5e-4), rel=0.01)
    assert result.combinations[0].members[4].peak.compression == approx(0, abs=1e-6)


@pytest.mark.parametrize("method", ["second_order", "refined_hinge"])
def test_one_rod_does_not_brace_both_ways(method):
    loads = {"nodal": [{"node": "B", "fz": -300}, {"node": "C", "fz": -300}]}
    assert analyze(frame(BAY, {"AB": PIN, "BC": PIN, "DC": PIN, "AC": ROD}, FEET, loads, method)).verdict != "pass"


def test_direct_analysis_finds_the_limit_of_an_overloaded_stub():
    """0.8·τb·Pe = P gives P/Py = 1 − Py/(3.2 Pe)."""
    length = pi * sqrt(EI / (4 * PY))
    data = beam(
        length, {"nodal": [{"node": "B", "fx": -1.3 * PY}]}, "direct_analysis", options={"code": "aisc360_lrfd"}
    )
    assert solve(data).limit_load_factor == approx((1 - 1 / 12.8) / 1.3, rel=0.01)


@pytest.mark.parametrize(
    ("code", "nodes", "more"),
    [
        ("member_out_of_plane", {"C": (4, 2, 3)}, {}),
        ("diaphragm_ties_rafters", {"C": (4, 3.5)}, {"diaphragms": [{"id": "roof", "nodes": ["B", "C"]}]}),
        ("near_miss", {"E": (2, 0), "F": (2, 2.997)}, {}),
    ],
)
def test_doubtful_models_are_pointed_out(code, nodes, more):
    members, feet = {"AB": {}, "BC": {}, "DC": {}}, dict(FEET)
    if "E" in nodes:
        members["EF"], feet["E"] = {}, "fixed"
    assert code in codes(
        analyze(frame(BAY | nodes, members, feet, {"distributed": [uniform(-10, "BC")]}, "linear", **more))
    )


def test_panel_shear_does_not_depend_on_how_the_column_is_drawn():
    """Statics gives one shear for one frame."""

    def shear(column):
        loads = {"nodal": [{"node": "B", "fx": 10}]}
        data = frame(BAY, {column: {}, "BC": {}, "DC": {}}, FEET, loads, "linear", panel_zones=[{"node": "B"}])
        return solve(data).panel_zones[0].shear

    assert shear("BA") == approx(shear("AB"))
