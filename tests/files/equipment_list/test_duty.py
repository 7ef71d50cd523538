import pytest

HEADER = "Tag;Qty;Duty/Standby;MTBF (h);MTTR (h);Price\n"


def one_row(quantity, duty, tag="P-1"):
    return f"{HEADER}{tag};{quantity};{duty};9000;24;5\nT-1;1;Duty;9000;24;5\n"


@pytest.mark.parametrize(
    ("quantity", "duty", "units", "need", "waits"),
    [
        (2, "Duty/Standby", 2, 1, True),
        ("", "duty / stand-by", 2, 1, True),
        (3, "Duty/Assist/Standby", 3, 2, True),
        (4, "Duty/Duty/Assist/Stby", 4, 3, True),
        (2, "Duty/Assist", 2, 2, False),
        (3, "Duty", 3, 3, False),
        (3, "All duty", 3, 3, False),
        (4, "3 Duty/1 Standby", 4, 3, True),
        ("", "2 duty, 1 assist & 2 standby", 5, 3, True),
        ("", "2 No. duty + 1 No. standby", 3, 2, True),
        (3, "2D/1S", 3, 2, True),
        (3, "D/A/S", 3, 2, True),
        (3, "2W+1S", 3, 2, True),
        (3, "2/1", 3, 2, True),
        (4, "1 standby", 4, 3, True),
        (3, "2 operando + 1 reserva", 3, 2, True),
        (2, "Betrieb/Reserve", 2, 1, True),
        (3, "2oo3", 3, 2, False),
        ("", "2-out-of-4", 4, 2, False),
        (3, "2 aus 3", 3, 2, False),
        (2, "2 x 100%", 2, 1, False),
        ("", "3\u00d750 %", 3, 2, False),
        (4, "4x33%", 4, 3, False),
        (3, "3 x 60%", 3, 2, False),
        (3, "3 x 50% (duty/standby)", 3, 2, True),
        (3, "50% each", 3, 2, False),
        ("", "Duty x2 / Common standby", 3, 2, True),
        (3, "2+1", 3, 2, False),
        (3, "N+1", 3, 2, False),
        (6, "n + 2", 6, 4, False),
        (4, "N+1 standby", 4, 3, True),
        (3, "N", 3, 3, False),
        (4, "2N", 4, 2, False),
        (5, "2N+1", 5, 2, False),
        (6, "2(N+1)", 6, 2, False),
        (2, "", 2, 2, False),
        ("2 No.", "Duty/Standby", 2, 1, True),
        ("2 x 100%", "", 2, 1, False),
        ("3 (2 duty, 1 standby)", "", 3, 2, True),
        (4, "Duty/Standby", 4, 3, True),
    ],
)
def test_duty_words(imported, quantity, duty, units, need, waits):
    result = imported(one_row(quantity, duty))
    assert (result.sizes["P-1"], result.warnings) == ((units, need), [])
    assert bool(result.study.blocks[0].standby) == waits


@pytest.mark.parametrize(
    ("quantity", "duty", "words"),
    [
        (2, "2oo3", "means 3 units, but the quantity is 2"),
        (1, "Duty/Standby", "means 2 units"),
        (5, "3 duty/1 standby", "means 4 units"),
        (2, "2 x 40%", "needs 3 units"),
        (3, "4oo3", "needs 4 units"),
        (3, "2N", "does not add up"),
        (1, "N+1", "no unit on duty"),
        ("", "N+1", "needs a quantity"),
        (3, "3 x 50% (1 duty, 2 standby)", "both 2 and 1"),
        (2, "Duty/boxed spare", "is not understood"),
        (1, "Standby", "no row on duty"),
        (0, "", "quantity is 0"),
        ("1,5", "", "whole number"),
        ("2 km", "", "whole number"),
    ],
)
def test_a_row_at_odds_with_itself_is_named_and_left_out(imported, quantity, duty, words):
    result = imported(one_row(quantity, duty))
    (warning,) = result.warnings
    assert warning.startswith('list.csv:2: "P-1" is not placed')
    assert words in warning
    assert list(result.sizes) == ["T-1"]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ((2, ""), 'All units of "P-1" are needed'),
        ((4, "Duty/Standby"), "beyond those that the duty names"),
        ((2, "Duty/Hot standby"), "are hot"),
        ((4, "2N"), "separate trains"),
        (("", ""), 'one unit in "P-1"'),
        (("", "N+1", "P-1 A-D"), "that of the tag's letters"),
        ((2, "1oo2", "P-1A/B/C"), "the tag's letters give another"),
    ],
)
def test_what_is_assumed_is_said(imported, row, words):
    assert words in imported(one_row(*row)).assumed
