import random
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from redalloc.model.measures import Estimate, complement
from redalloc.report.bundle import bundle
from redalloc.report.numbers import format_count, format_estimate, format_percent, format_value


def estimate(mean, se, low=None, high=None):
    low, high = mean - 1.96 * se if low is None else low, high or mean + 1.96 * se
    return Estimate(mean, se, low, high).to_dict()


@pytest.mark.parametrize(
    ("value", "se", "text"),
    [
        (1234.567, 4.2, "1,235"),
        (1234.567, 42, "1,230"),
        (1234.5, 0.04, "1,234.50"),
        (1234.5, 0, "1,234.5"),
        (123456789.0, 0, "123,456,789"),
        (0.1 + 0.2, 0, "0.3"),
        (2.345e-11, 3e-13, "2.35e-11"),
        (3.0, 500, "3"),
        (-0.256, 0.02, "-0.26"),
        (float("inf"), 0, "infinite"),
        (None, 0, "n/a"),
    ],
)
def test_a_value_ends_at_the_first_digit_of_its_error(value, se, text):
    assert format_value(value, se) == text


def test_a_percentage_keeps_its_nines():
    assert format_percent(0.998712, 3e-5) == "99.871%"
    assert format_percent(0.99999996, 1e-3) == "99.999996%"
    assert format_percent(1.0, shortfall=2.5e-15) == "99.99999999999975%"
    assert format_percent(1.0, shortfall=1e-30) == "100% - 1e-28%"
    assert format_percent(1.0) == "100%"


def test_an_estimate_shows_what_is_known_of_it():
    assert format_estimate(estimate(12.34, 0.2)) == "12.3 ± 0.4"
    assert format_estimate(estimate(12.34, 0.2), "interval") == "11.9 to 12.7"
    assert format_estimate(estimate(12.34, 0)) == "12.34"
    assert format_estimate(estimate(2e-6, 1e-6, 4e-7, 9e-6)) == "2e-6 (4e-7 to 9e-6)"


def test_what_was_never_seen_is_a_bound():
    unseen = Estimate(0.0, 0.0, 0.0, 0.003)
    assert format_estimate(unseen.to_dict()) == "< 0.003"
    assert format_estimate(complement(unseen).to_dict(), percent=True) == "> 99.7%"


def test_a_count_of_any_size_is_short():
    assert format_count(12_345) == "12,345"
    assert format_count(7**900) == "3.87e760"


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.floats(1e-30, 1e30), st.floats(1e-9, 1.0))
def test_rounding_moves_a_value_by_no_more_than_half_its_error(value, share):
    written = Decimal(format_value(value, value * share).replace(",", ""))
    assert abs(float(written) - value) <= 0.5001 * value * share


def test_the_pages_write_numbers_as_python_does(browser):
    draw = random.Random(1)
    cases = [Estimate(0.0, 0.0, 0.0, 0.003), Estimate(0.0, 0.0, 0.0, 0.0)]
    for _ in range(500):
        mean = 10 ** draw.uniform(-22, 0 if draw.random() < 0.7 else 14)
        se = draw.choice([0, mean * 10 ** draw.uniform(-6, -0.4)])
        cases.append(Estimate(mean, se, mean - 1.96 * se, mean + draw.choice([1.96, 5]) * se))
    shares = [case for case in cases if case.high < 1]
    script = f"""async ([cases, shares]) => {{
        {bundle(["shell/numbers.js"])}
        const {{ formatEstimate, formatComplement }} = modules["shell/numbers.js"];
        const plain = cases.map((each) => formatEstimate(each));
        return [plain, shares.map((each) => formatComplement(each))];
    }}"""
    arguments = [[each.to_dict() for each in group] for group in (cases, shares)]
    plain, percent = browser.new_page().evaluate(script, arguments)
    assert plain == [format_estimate(case.to_dict()) for case in cases]
    assert percent == [
        format_estimate(complement(case).to_dict(), percent=True, shortfall=case.to_dict())
        for case in shares
    ]
