"""The guidelines' direct elastic-plastic hinge approach (eq 3.2, Table 3.1), with hinges on AISC's H1 surface."""

from dataclasses import replace

import numpy as np

from hingeline.arrays import Floats
from hingeline.methods.inelastic import analyse_inelastic
from hingeline.methods.refined_hinge import SLIM_MARGIN, advise_on_biaxial_bending, crc_tangent_modulus
from hingeline.methods.task import Task
from hingeline.solver.idealization import Idealization
from hingeline.solver.response import Response
from hingeline.solver.solve import Solution


def tau_a(p: Floats) -> Floats:
    """Eq 3.2b, for minor bending."""
    return np.where(p > 0.39, -2.724 * p * np.log(np.maximum(p, 0.39)), 1.0)


def column_curve(slenderness: Floats) -> Floats:
    """Pn/Py from Py/Pe over the member's own length (AISC 360-22, E3). It stands in for the bow."""
    return np.where(slenderness <= 2.25, 0.658 ** np.minimum(slenderness, 2.25), 0.877 / np.maximum(slenderness, 2.25))


def analyse(task: Task) -> list[Solution]:
    behaviour = Idealization(bending_reduction=(crc_tangent_modulus, tau_a), yielding="lrfd", column_curve=column_curve)
    if not task.is_service:
        behaviour = replace(behaviour, bending_factors=(0.9, 0.8))
    solutions = analyse_inelastic(task, behaviour, bows="past_joints")
    advise_on_biaxial_bending(task, solutions[0].response)
    _warn_of_buckled_braces(task, solutions[0].response)
    _warn_of_space_frames(task, solutions[0].response)
    return solutions


def _warn_of_buckled_braces(task: Task, response: Response) -> None:
    layout, diagrams = task.frame.structure.layout, response.diagrams
    hinged = {hinge.member: layout.member_index[hinge.member] for hinge in response.hinges}
    if struts := [
        name for name, m in hinged.items() if layout.roles[m] == "brace" and diagrams.axial[diagrams.first[m]] < 0
    ]:
        text = (
            "These braces reach their column strength, which this method lets them keep. A buckled brace sheds load, "
            "so the limit may be far too high, at worst double: confirm it with plastic_zone."
        )
        task.say("warning", "method_may_be_unsafe", text, struts)


def _warn_of_space_frames(task: Task, response: Response) -> None:
    if task.frame.structure.model.plane is None and response.has_margin_under(SLIM_MARGIN):
        text = (
            "elastic_plastic_hinge leaves out gradual yielding, and in space frames can overestimate the limit by 8%. "
            "The margin is slim: confirm it with plastic_zone."
        )
        task.say("warning", "method_may_be_unsafe", text)
