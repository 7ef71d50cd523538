import pytest

from redalloc import StudyError
from redalloc.model.errors import Place, located

TABLE = "Gen,Up (years),TTR,mtrr,Outlay,price,\npump,2,3,x,40,1,0.05\n"
COLUMNS = (
    "columns={Gen: name, up: mtbf, TTR: mttr (days), mtrr: unused, Outlay: price, price: unused, "
    "column G: beta_factor}"
)


def test_the_study_says_what_each_column_is(catalogue):
    study = catalogue(TABLE, COLUMNS)
    assert study == catalogue("name,mtbf,mttr,price,beta_factor\npump,17520,72,40,0.05")
    assert study.warnings == ()


def test_its_unit_replaces_the_title_s(catalogue):
    study = catalogue("name,MTBF (cycles)\npump,2", "columns={MTBF (cycles): mtbf (days)}")
    assert study.components["pump"].life.mean == 48


@pytest.mark.parametrize(
    ("columns", "words"),
    [
        ("{Up: mtbff}", 'columns.Up: "mtbff" is no kind of column. Did you mean "mtbf"?'),
        ("{mtbf: Up}", "The title comes first"),
        ("{Gen: name, Upp (years): mtbf}", 'no column has this title. Did you mean "Up (years)"?'),
        ("{Gen: name, Up: failure_rate, mtrr: unused}", '"years" is not a unit for'),
        ("[Gen]", "expected a mapping"),
    ],
)
def test_a_wrong_entry_is_refused(catalogue, refusal, columns, words):
    assert words in refusal(catalogue, TABLE, f"columns={columns}")


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("name,mtbf\n\npump,-1", Place("parts.csv", 3, ("components", "pump", "mtbf"))),
        ("name,mtbf,mtrr\npump,1,1", Place("parts.csv", 1)),
        ("name,mtbf\npump,1\npump,2", Place("parts.csv", 3)),
        ('name,mtbf\n"pump,1', Place("parts.csv", 2)),
        ("", Place("parts.csv")),
    ],
)
def test_a_mistake_keeps_its_place_as_data(catalogue, text, place):
    with pytest.raises(StudyError) as caught:
        catalogue(text)
    assert [problem.place for problem in located(caught.value)] == [place]
    assert [type(problem) for problem in caught.value.problems] == [str]


def test_so_does_a_warning(catalogue):
    study = catalogue("name,mtbf,Maker\npump,1,A\nfan,0,B")
    places = [Place("parts.csv", 1), Place("parts.csv", 3, ("components", "fan", "mtbf"))]
    assert [caution.place for caution in study.cautions] == places
    assert [type(warning) for warning in study.warnings] == [str, str]
    assert list(study.components) == ["pump"]


def test_a_wrong_change_to_an_unused_row_is_still_a_mistake(catalogue, refusal):
    assert "above 0" in refusal(catalogue, "name,mtbf\npump,1\nfan,1", "components.fan.mtbf=0")
