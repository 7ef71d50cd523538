import pytest

from redalloc.model.time_units import describe_interval


@pytest.mark.parametrize(
    ("interval", "unit", "text"),
    [
        (1.0, "year", "1 year"),
        (1 / 6, "year", "2 months"),
        (0.2, "year", "0.2 years"),
        (3 * 168 / 8760, "year", "3 weeks"),
        (730.0, "hour", "730 hours"),
        (0.12345, "day", "0.12345 days"),
    ],
)
def test_a_pm_interval_is_written_in_a_unit_that_makes_it_round(interval, unit, text):
    assert describe_interval(interval, unit) == text
