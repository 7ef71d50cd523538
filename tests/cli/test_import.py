import pytest

import redalloc
from tests.helpers import ROOT, run

LIST = ROOT / "tests" / "files" / "inputs" / "equipment-list.csv"


def test_an_open_import_goes_straight_into_a_search(tmp_path):
    done = run("import", LIST, "--open")
    assert done.returncode == 0
    assert "assumed: The blocks are in series" in done.stderr
    (tmp_path / "works.yaml").write_text(done.stdout, encoding="utf-8")
    # A short mission keeps the search quick.
    changes = ["mission=1 month", "search={population: 8, generations: 1}"]
    result = redalloc.optimize(redalloc.load_study(tmp_path / "works.yaml", changes), jobs=1)
    chosen = result.design(result.knee).blocks[0]
    assert (chosen.area, chosen.description) == ("INTAKE", "Band screen")


@pytest.mark.parametrize(
    ("text", "words"),
    [("", "list.csv: the file is empty"), ("Tag,Qty\nP-1,many", 'list.csv:2: "P-1" is not placed')],
)
def test_a_list_with_nothing_to_place_prints_no_study(tmp_path, text, words):
    (tmp_path / "list.csv").write_text(text)
    done = run("import", "list.csv", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert words in done.stderr
