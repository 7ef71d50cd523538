import numpy as np
import pytest
from pymoo.algorithms.moo.nsga3 import NSGA3
from pymoo.algorithms.moo.sms import SMSEMOA
from pymoo.core.problem import Problem
from pymoo.optimize import minimize
from pymoo.util.ref_dirs import get_reference_directions

from redalloc import AllocationProblem, simulate
from tests.helpers import case


@pytest.mark.parametrize(
    "algorithm",
    [
        lambda problem: SMSEMOA(pop_size=12, **problem.operators()),
        lambda problem: NSGA3(get_reference_directions("das-dennis", 2, n_partitions=11)),
    ],
    ids=["discrete operators", "pymoo's own operators"],
)
def test_another_algorithm_solves_the_problem(algorithm):
    study = case(
        "water_cooling_small", "simulation.histories=50", "limits={acquisition: {max: 500}}"
    )
    problem = AllocationProblem(study)
    found = minimize(problem, algorithm(problem), ("n_gen", 5), seed=1, save_history=True)
    assert isinstance(problem, Problem)
    assert len(found.X) > 2
    for x, objectives in zip(found.X, found.F, strict=True):
        again = simulate(problem.design(x))
        assert again.acquisition.mean <= 500
        assert objectives == pytest.approx([np.log10(again.unavailability.mean), again.cost.mean])
