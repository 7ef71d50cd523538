"""One model as editors save it, and as accidents leave it."""

import copy
import json
import random
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import redalloc
from redalloc.files.open_psa.markup import xml_text
from redalloc.files.results.output import json_text
from tests.faulttree.models import analysed, needs_scram, scram_probability

PLANT = Path(__file__).with_name("plant.xml")
TEXT = PLANT.read_text(encoding="utf-8")
NAMESPACED = '<opsa-mef xmlns="urn:mef" xmlns:x="urn:x" x:schemaLocation="mef.xsd">'
FORMS = {
    "mark": TEXT.encode("utf-8-sig"),
    "UTF-16 under a UTF-8 declaration": TEXT.encode("utf-16"),
    "UTF-8 under a UTF-16 declaration": TEXT.replace("UTF-8", "UTF-16").encode(),
    "UTF-8 under a Latin-1 declaration": TEXT.replace("UTF-8", "ISO-8859-1").encode(),
    "declared code page": TEXT.replace("UTF-8", "IBM850").encode("cp850"),
    "undeclared code page": TEXT.encode("cp1252"),
    "Windows lines": TEXT.replace("\n", "\r\n").encode(),
    "blank first lines": f"\n \n{TEXT}".encode(),
    "one name decomposed": TEXT.replace("á", unicodedata.normalize("NFD", "á"), 1).encode(),
    "character references": TEXT.encode("ascii", "xmlcharrefreplace"),
    "namespaces": TEXT.replace("<opsa-mef>", NAMESPACED).encode(),
    "named document type": TEXT.replace("TYPE opsa-mef", 'TYPE opsa-mef SYSTEM "mef.dtd"').encode(),
    "padded values": TEXT.replace('"2e-5"', '" +2.0E-005 "').replace("false", "False").encode(),
}
TAGS = sorted({each.tag for each in ElementTree.fromstring(TEXT).iter()})
TAGS += ["histogram", "bin", "switch", "case", "factors", "GLM", "div", "normal-deviate", "null"]
VALUES = [
    "",
    "0",
    "-1",
    "1",
    "1e308",
    "1e-320",
    "nan",
    "9" * 5000,
    "a",
    "rate",
    "lost",
    "years",
    ".",
]


@pytest.mark.parametrize("form", FORMS)
def test_every_saved_form_reads_the_same(form, tmp_path):
    (path := tmp_path / "plant.txt").write_bytes(FORMS[form])
    found, clean = redalloc.analyze_fault_tree(path, times=[1]).to_dict(), analysed(TEXT, times=[1])
    assert (found["probability"], found["cut_sets"]) == (clean["probability"], clean["cut_sets"])
    assert len(found["warnings"]) == (form == "undeclared code page")


@needs_scram
def test_scram_agrees_on_the_whole_model():
    assert analysed(TEXT)["probability"] == pytest.approx(scram_probability(PLANT), rel=1e-5)


def mangled_elements(rng):
    root = ElementTree.fromstring(TEXT)
    for _ in range(rng.randint(1, 2)):
        one, other = rng.choices(list(root.iter()), k=2)
        action = rng.randrange(7)
        if action == 0:
            one.tag = rng.choice(TAGS)
        elif action == 1:
            one.append(copy.deepcopy(other))
        elif action in (2, 3) and len(one):
            at = rng.randrange(len(one))
            one[at : at + 1] = [copy.deepcopy(other)] * (action - 2)
        else:
            one.set(rng.choice([*one.attrib] * 4 + ["unit", "role"]), rng.choice(VALUES))
    return ElementTree.tostring(root)


def mangled_bytes(rng):
    data = bytearray(rng.choice(list(FORMS.values())))
    at = rng.randrange(rng.choice([60, len(data)]))
    data[at : at + rng.choice([0, 1, 1, 40, 9999])] = rng.randbytes(rng.randrange(3))
    return bytes(data)


@pytest.mark.filterwarnings("error")
@settings(max_examples=600, deadline=None, derandomize=True)
@given(seed=st.integers(0, 2**32), mangle=st.sampled_from([mangled_elements] * 3 + [mangled_bytes]))
def test_a_mangled_model_gives_a_result_or_a_study_error(seed, mangle):
    try:
        text, _ = xml_text(Path("m.xml"), mangle(random.Random(seed)))
        found = analysed(text, samples=8, times=[0, 10])
    except redalloc.StudyError as error:
        assert all(problem.startswith("m.xml") for problem in error.problems)
    else:
        assert 0 <= json.loads(json_text(found))["probability"] <= 1
