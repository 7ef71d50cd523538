"""Reading in pieces gives what reading whole does, and an edit changes no more than it must."""

import codecs
import random

import pytest

from redalloc.files.problems import Problems
from redalloc.files.study.tree import from_yaml
from redalloc.model.errors import StudyError
from redalloc.workbench.study.edits import edited
from redalloc.workbench.study.trees import packed
from redalloc.workbench.text import pieces
from redalloc.workbench.text.encoding import encoded
from redalloc.workbench.text.pieces import parse
from redalloc.workbench.text.splicing import splice
from tests.helpers import CASES, ROOT
from tests.workbench.driving import PUMPS, tree_of

STUDIES = [*sorted((ROOT / "configs").glob("*.yaml")), CASES / "data_centre.yaml"]
ODD_STYLES = """\
--- # a remark on the document
name: |
  Two
  lines
"mission" :   '10 years'   # quoted
empty:
blocks:    # a heading
    # above the first
    a: {units: {pump: 2},need: 1,}

    # above the second
    b:
        choose:
        - pump   # the usual
        # a cheaper one
        - 'small pump'
        count: {
            min: 1,   # at least
            max: 3
        }
    c: {bare, other: }
structure:
  series:
  - a
  - parallel:
    - b
    - - c
      - d
    at: 2
  -
  - [x, {y: z}]
"""
LISTS = """\
structure:
  series:
  - a   # first
  # about the pair
  - parallel:
    - b
    - - c
      - d
    at: 2

  - [x,
     {y: z}]
  - 'two
    lines'
other:
    -   e
    -   {f: 1}
"""
AWKWARD = [
    "",
    "null",
    "a: b",
    "# no",
    "- x",
    "*x",
    "1,5",
    "'",
    '"',
    "é漢",
    "a\nb",
    "<<",
    "7:30",
    "?",
]


def changed(text, *edits, source="study.yaml"):
    parsed = parse(text, source)
    return splice(parsed, edited(parsed.tree or {}, edits), source).text


def setting(value, *path):
    return {"action": "set", "path": path, "value": packed(value)}


def paths_in(node, path=()):
    steps = node.items() if isinstance(node, dict) else enumerate(node)
    for step, each in steps:
        yield (*path, step), node
        if isinstance(each, dict | list):
            yield from paths_in(each, (*path, step))


def random_edit(tree, draw):
    path, parent = draw.choice(list(paths_in(tree)))
    word = draw.choice([*AWKWARD, "12 h", "5%"])
    name = f"{word}{draw.randrange(10**6)}" if draw.random() < 0.3 else f"n{draw.randrange(10**6)}"
    value = draw.choice([word, word, None, [], {}, [word, {"k": word}], {name: {"k": [word] * 30}}])
    edits = [setting(value, *path), {"action": "remove", "path": path}]
    if isinstance(parent, dict):
        edits += [
            setting(value, *path[:-1], name) | {"after": path[-1]},
            {"action": "rename", "path": path, "name": name},
            {"action": "move", "path": path, "place": draw.randrange(len(parent))},
        ]
    else:
        edits.append(setting(draw.sample([*parent, value], len(parent) + 1), *path[:-1]))
    return draw.choice(edits)


@pytest.mark.parametrize("longest", [1, 12])
def test_pieces_read_as_the_whole_does(longest, monkeypatch):
    monkeypatch.setattr(pieces, "_LONGEST_PIECE", longest)
    for path in STUDIES:
        text = path.read_text("utf-8")
        problems = Problems("")
        found = parse.__wrapped__(text, "")
        assert found.pieces, path.name
        assert repr(found.tree) == repr(from_yaml(text, problems))
        assert found.lines == problems.lines


def test_a_text_of_several_lines_may_end_like_a_comment():
    text = "name: |\n  Pump\n  # 2\nmission: 1\n"
    assert parse(text, "").tree == {"name": "Pump\n# 2", "mission": "1"}


def test_an_edit_parses_only_the_entry_that_it_changed():
    text = "blocks:\n" + "".join(f"  only-{n}: {{units: {{pump: 1}}}}\n" for n in range(50))
    parse(text, "study.yaml")
    before = pieces._read_entry.cache_info().misses
    changed(text, setting("2", "blocks", "only-7", "need"))
    assert pieces._read_entry.cache_info().misses == before + 1


def test_an_edit_parses_only_the_element_that_it_changed():
    text = "series:\n" + "".join(f"  - parallel: [left-{n}, right-{n}]\n" for n in range(50))
    parse(text, "study.yaml")
    before = pieces._read_entry.cache_info().misses
    assert changed(text, setting("x", "series", 7, "parallel", 0)) == text.replace("left-7", "x")
    assert pieces._read_entry.cache_info().misses == before + 1
    assert len(parse(text, "study.yaml").pieces[0].parts) == 50


def test_a_list_in_pieces_is_edited_as_the_whole_is(monkeypatch):
    monkeypatch.setattr(pieces, "_LONGEST_PIECE", 1)
    draw = random.Random(1)
    for _ in range(30):
        text = LISTS
        for _ in range(3):
            problems = Problems("")
            whole = pieces.Parsed(text, from_yaml(text, problems), problems.lines, [])
            cut = parse.__wrapped__(text, "")
            assert (repr(cut.tree), cut.lines) == (repr(whole.tree), whole.lines)
            if whole.tree:
                tree = edited(whole.tree, [random_edit(whole.tree, draw)])
                text = splice(whole, tree, "study.yaml").text
                assert splice(cut, tree, "study.yaml").text == text


@pytest.mark.parametrize(
    "text", ["a: 1\nb: 2\na: 3\n", "a: [1,\nb: 2\n", "a: *x\n", "a: 1\n---\nb: 2\n"]
)
def test_a_mistake_is_told_as_the_reader_tells_it(text):
    with pytest.raises(StudyError) as whole:
        tree_of(text)
    with pytest.raises(StudyError) as cut:
        parse(text, "test")
    assert cut.value.problems == whole.value.problems


@pytest.mark.parametrize(
    "text",
    [ODD_STYLES, PUMPS, '{\n  "a": {"b": [1, 2], "c": null},\n  "d": "e"\n}\n'],
    ids=["odd", "plain", "json"],
)
def test_random_edits_read_back_in_order(text):
    draw = random.Random(1)
    for _ in range(25):
        parsed = parse(text, "study.yaml")
        for _ in range(2):
            tree = edited(parsed.tree, [random_edit(parsed.tree, draw)])
            parsed = splice(parsed, tree, "study.yaml")
            assert repr(tree_of(parsed.text)) == repr(tree)


def test_comments_stay_with_their_lines():
    text = "blocks:\n  a: x   # first\n\n  # about b\n  b: y   # second\n  c: z\n"
    moved = changed(text, {"action": "move", "path": ["blocks", "b"], "place": 0})
    assert moved == "blocks:\n  # about b\n  b: y   # second\n\n  a: x   # first\n  c: z\n"
    removed = changed(text, {"action": "remove", "path": ["blocks", "b"]})
    assert removed == "blocks:\n  a: x   # first\n  # about b\n  c: z\n"


def test_anchors_and_merges_survive():
    text = "components:\n  a: &a {mtbf: 5, price: 1}\n  b: {<<: *a, price: 2}\n  c: *a\n"
    assert changed(text, setting("6", "components", "a", "mtbf")) == text.replace("5", "6")
    overridden = changed(text, setting("7", "components", "b", "mtbf"))
    assert overridden == text.replace("price: 2", "price: 2, mtbf: 7")
    merged = changed(text, setting("3", "components", "c", "price"))
    assert merged == text.replace("c: *a", "c: {<<: *a, price: 3}")
    without = changed(text, {"action": "remove", "path": ["components", "b", "mtbf"]})
    assert without == text.replace("<<: *a, ", "")
    priceless = changed(text, {"action": "remove", "path": ["components", "b", "price"]})
    assert priceless == text.replace("<<: *a, price: 2", "mtbf: 5")
    with pytest.raises(StudyError, match="alias"):
        changed(text, {"action": "remove", "path": ["components", "a"]})


def test_json_stays_json():
    text = changed('{"mission": 5}', setting({"a": "12 h", "b": "2"}, "costs"), source="study.json")
    assert text == '{"mission": 5, "costs": {"a": "12 h", "b": 2}}'


@pytest.mark.parametrize(
    ("path", "new"),
    [
        (("components", "pump"), "P.1"),
        (("blocks", "main"), "duty"),
        (("spares", "rotor"), "shaft"),
        (("trades", "fitters"), "crew"),
        (("buffers", "tank"), "vessel"),
    ],
)
def test_a_new_name_reaches_every_reference(path, new):
    text = """\
components:
  pump: {modes: {wear: {spare: rotor}}, trade: fitters}
  skid: {parts: {pump: 2}}
blocks:
  main: pump
  other: {choose: [skid, pump], standby: {backs_up: {series: [main]}}}
structure: {buffer: tank, of: {at_least: 1, of: [main, other]}}
spares: {rotor: {}}
trades: {fitters: {}}
buffers: {tank: {}}
alternatives:
  two: {blocks.main.units.pump: 2, components.pump.trade: fitters, structure.of.of.0: main}
"""
    renamed = changed(text, {"action": "rename", "path": path, "name": new})
    assert renamed == text.replace(path[1], new)


@pytest.mark.parametrize(
    "stored",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r\n", 3).rstrip().encode(),
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: codecs.BOM_UTF16_BE + text.replace("\n", "\r\n").encode("utf-16-be"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace("é", "e\u0301").encode(),
    ],
    ids=["crlf", "mixed", "bom", "utf-16", "cp1252", "decomposed"],
)
def test_a_file_keeps_its_encoding_and_line_ends(stored):
    text = f"# Café\n{PUMPS}".rstrip() + "\n" * stored("\n").endswith(b"\n")
    edit = text.replace("10 years", "12 years")
    assert encoded(edit, stored(text)) == stored(edit)


def test_what_a_code_page_cannot_hold_is_saved_in_utf_8():
    assert encoded("# Café\nname: 漢\n", b"# Caf\xe9\r\n") == "# Café\r\nname: 漢\r\n".encode()
