"""Whatever is done to a file, the result is a study or a `StudyError`, and never anything else."""

import copy
import io
import json
import zipfile

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from redalloc import StudyError, load_study
from redalloc.files.results.output import json_text
from redalloc.files.study.summary import check_document
from redalloc.files.study.writer import study_document
from tests.helpers import ROOT

STUDIES = [ROOT / "tests" / "files" / name for name in ("every_key.yaml", "every_plant_key.yaml")]
DOCUMENTS = {path: study_document(load_study(path)) for path in STUDIES}
CATALOGUE = """\
name;MTBF (h);life_distribution;life_values;MTTR;price (€);weight;beta_scope
válvula;1.200,5;;;"2,5 days";90 €;1,5E-01 kg;block
fan;;empirical;1|2,5|4;8;;3;
"""
SCRAPS = [
    *(bytes([byte]) for byte in b"{}[]:,;\"'&*!|>%#-.\n\t \0\xff\xe90e9"),
    *(
        b"<<: ",
        b"&a ",
        b"*a",
        b"? ",
        b"null",
        b"1e999",
        b"\\U99999999",
        b"\xff\xfe",
        b"%YAML 9.9\n",
    ),
]
ODD = [
    *(None, "", True, 0, -1, 1, 2, 0.5, 1e-99, 1e29, 1e308, 10**5000, float("nan"), float("inf")),
    *(
        "none",
        "x",
        "5 h",
        "never",
        "main",
        "vote",
        "\ud800",
        "a\nb",
        b"x",
        1j,
        [],
        {},
        [[]],
        [None],
    ),
    *({"min": 1}, {"": 1}, {"a\tb": {}}, {"or": ["down"]}, {"distribution": "fixed", "value": 0}),
    {"distribution": "lognormal", "log_mean": -1e29, "log_sd": 1e10},
    {"distribution": "lognormal", "log_mean": -740, "log_sd": 0},
    {"distribution": "normal", "mean": 0, "sd": 1e-99},
    *("demand", "generators", "tank", {"genset": 1}, {"buffer": "tank", "of": "utility"}),
]

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=list(HealthCheck),
)
edits = st.lists(
    st.tuples(st.integers(0, 9999), st.integers(0, 12), st.sampled_from([b"", *SCRAPS])),
    min_size=1,
    max_size=4,
)


def mangled(data, changes):
    for place, length, scrap in changes:
        start = place % (len(data) + 1)
        data = data[:start] + scrap + data[start + length :]
    return data


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


def assert_read_or_refused(source):
    try:
        study = load_study(source)
    except StudyError as error:
        assert error.problems and all(line.isprintable() for line in error.problems)
    else:
        assert json.loads(json_text(check_document(study)))["designs"] >= 1
        assert load_study(json.loads(json_text(study_document(study)))) == study


def with_catalogue(path, data):
    path.write_bytes(data)
    blocks = {"a": {"choose": ["válvula", "fan"]}}
    return {"mission": 1, "catalogue": path, "blocks": blocks, "objectives": ["cost", "weight"]}


@pytest.fixture(scope="module")
def workbook():
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in (["name", "mtbf", "weight"], ["válvula", 5.5, 1], ["fan", "2 h", 2]):
        book.active.append(row)
    book.active["B2"].number_format = '0 "h"'
    book.save(data)
    return data.getvalue()


@seeded
@given(st.sampled_from(STUDIES), edits)
def test_mangled_yaml(tmp_path, path, changes):
    (tmp_path / "plant.yaml").write_bytes(mangled(path.read_bytes(), changes))
    assert_read_or_refused(tmp_path / "plant.yaml")


@settings(seeded, max_examples=600)
@given(
    st.sampled_from(STUDIES),
    st.lists(st.tuples(st.integers(0, 9999), st.integers(0, len(ODD))), min_size=1, max_size=2),
)
def test_mangled_values(path, changes):
    document = copy.deepcopy(DOCUMENTS[path])
    for place, odd in changes:
        found = list(places(document))
        node, key = found[place % len(found)]
        if odd == len(ODD):
            del node[key]
        else:
            node[key] = copy.deepcopy(ODD[odd])
    assert_read_or_refused(document)


@settings(seeded, max_examples=400)
@given(edits)
def test_mangled_csv(tmp_path, changes):
    data = mangled(CATALOGUE.encode(), changes)
    assert_read_or_refused(with_catalogue(tmp_path / "parts.csv", data))


@seeded
@given(edits, st.sampled_from(["", "sheet1.xml", "styles.xml", "workbook.xml", "xml.rels"]))
def test_mangled_workbook(tmp_path, workbook, changes, part):
    repacked = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as old, zipfile.ZipFile(repacked, "w") as new:
        for name in old.namelist():
            new.writestr(name, mangled(old.read(name), changes if name.endswith(part) else []))
    data = repacked.getvalue() if part else mangled(workbook, changes)
    assert_read_or_refused(with_catalogue(tmp_path / "parts.xlsx", data))
