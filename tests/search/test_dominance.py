import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from redalloc.search.front import dominance

POINTS = arrays(float, st.tuples(st.integers(1, 25), st.integers(1, 4)), elements=st.integers(0, 5))


@given(POINTS)
def test_nondominated_keeps_the_first_of_each_undominated_point(points):
    expected = [
        i
        for i, p in enumerate(points)
        if not any((q <= p).all() and (j < i or (q < p).any()) for j, q in enumerate(points))
    ]
    assert dominance.nondominated(points).tolist() == expected


def test_distance_from_the_front_counts_standard_errors():
    front = np.array([[1.0, 10.0], [3.0, 5.0]])
    points, errors = np.array([[2.0, 10.0], [4.0, 7.0], [0.5, 20.0]]), np.array([[0.5, 0.0]] * 3)
    assert dominance.shortfall_from(front, points, errors).tolist() == [2, 2, -1]


def test_hypervolumes_share_one_box():
    fronts = [np.zeros((0, 2)), np.array([[1.0, 1.0]]), np.array([[0.0, 0.0]])]
    assert dominance.hypervolumes(fronts) == pytest.approx([0, (0.1 / 1.1) ** 2, 1])


def test_thinning_keeps_the_whole_length_of_a_front():
    x = np.linspace(0, 1, 5000)
    rows = dominance.thinned(np.column_stack([1 - x, x]), np.zeros((5000, 1)), 100)
    assert 70 <= len(rows) <= 100
    assert np.diff([0, *x[rows], 1]).max() < 0.03
