"""The examples in the manual's pages on input files are real."""

import re

import pytest

from redalloc.files.study.descriptions import DESCRIPTIONS
from tests.helpers import ROOT

STUDY_PAGE = (ROOT / "docs" / "study-file.md").read_text(encoding="utf-8")
CATALOGUE_PAGE = (ROOT / "docs" / "catalogues.md").read_text(encoding="utf-8")
PLAIN = "components: {a: {mtbf: 900, mttr: 8}}\n"


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page, re.S)


def section_examples(title):
    return examples(STUDY_PAGE.split(f"# {title}\n")[1].split("\n#")[0], "yaml")


@pytest.mark.parametrize(
    ("title", "rest"),
    [
        ("Failure modes", "blocks: {a: {units: {channel: 2}, test: {interval: 1 year}}}"),
        ("Trains", "blocks: {a: train}"),
        ("Buffers", f"{PLAIN}blocks: {{utility: a, generators: a, ups: a}}"),
        ("Shutdowns", f"{PLAIN}blocks: {{a: a}}"),
        ("Spares", "blocks: {a: compressor}"),
        ("Alternatives", "components: {ups: {mtbf: 80000, mttr: 8, price: 9}}"),
        ("Trades", "blocks: {a: pump}"),
    ],
)
def test_a_sections_example_reads_without_a_warning(load_text, title, rest):
    (example,) = section_examples(title)
    assert load_text(f"mission: 10 years\n{example}{rest}").warnings == ()


def test_the_first_study_reads_without_a_warning(load_text):
    assert load_text(examples(STUDY_PAGE, "yaml")[0]).warnings == ()


def test_the_two_ways_to_write_the_logic_agree(load_text):
    start = "mission: 1\ncomponents: {a: {mtbf: 1}}\nblocks: {control: a, boosters: a, pumps: a}\n"
    structure, tree = (load_text(start + text).logic for text in section_examples("Logic"))
    assert [(g.need, g.inputs) for g in structure.gates] == [(g.need, g.inputs) for g in tree.gates]


def test_the_catalogue_reads(load_text, tmp_path):
    (tmp_path / "parts.csv").write_text(examples(CATALOGUE_PAGE, "csv")[0])
    study = load_text(examples(CATALOGUE_PAGE, "yaml")[0] + "mission: 1\nblocks: {a: pump}")
    assert study.components["valve"].life.mean == 20_000


@pytest.mark.parametrize("model", DESCRIPTIONS)
def test_every_key_is_described(model):
    assert [key for key in DESCRIPTIONS[model] if not re.search(rf"\b{key}[`:]", STUDY_PAGE)] == []


def test_the_example_of_columns_reads(load_text, tmp_path):
    (tmp_path / "parts.csv").write_text("Gen UID,MTBF,Outage duration,Beta,,,,X\na,90,2,0.1,,,,1")
    text = "".join(examples(CATALOGUE_PAGE, "yaml")[:2]) + "mission: 1\nblocks: {a: a}"
    part = load_text(text).components["a"]
    assert (part.repair.mean, part.beta_factor) == (48, 0.1)


def test_the_table_of_modes_reads_and_can_be_built_on(load_text, tmp_path):
    (tmp_path / "parts.csv").write_text(examples(CATALOGUE_PAGE, "csv")[1])
    study = load_text(examples(CATALOGUE_PAGE, "yaml")[2] + "mission: 1\nblocks: {a: train}")
    assert [mode.name for mode in study.components["compressor"].modes] == ["Seal leakage", "Rotor"]


def test_the_table_of_spares_and_trades_reads(load_text, tmp_path):
    (tmp_path / "parts.csv").write_text(examples(CATALOGUE_PAGE, "csv")[2])
    resources = "spares: {seal kit: {lead_time: 9}}\ntrades: {mechanics: {}}\n"
    study = load_text(f"catalogue: parts.csv\nmission: 99\n{resources}blocks: {{a: pump}}")
    assert (study.components["pump"].spare, study.warnings) == ("seal kit", ())
