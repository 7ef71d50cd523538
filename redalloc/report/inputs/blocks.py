"""The tables of a study's blocks, of their rules, and of the logic over them."""

from collections.abc import Iterator
from typing import Any

from redalloc.files.study.writer import written_logic
from redalloc.model.blocks import Block, Maintenance, ProofTest, Standby
from redalloc.model.study import Study
from redalloc.report.inputs.table import InputTable, Layout, Row
from redalloc.report.inputs.words import number_words, option_words, share_words, time_words
from redalloc.report.plant_words import span_words, standby_kind

_TIMES = "\N{MULTIPLICATION SIGN}"
_BLOCKS = Layout(
    "blocks", "Blocks", ("Block", "Area", "Description", "Components"), ("Units", "Needed")
)
_STANDBY = Layout(
    "standby",
    "Standby",
    ("Standby block", "Kind", "Backs up", "Running"),
    ("Failure to start", "Start time"),
)
_PM = Layout(
    "pm", "Preventive maintenance", ("Maintained block", "Interval", "Clock", "Rules"), ("First",)
)
_TESTS = Layout(
    "tests",
    "Proof tests",
    ("Tested block", "Interval", "Units tested"),
    ("Coverage",),
    ("Cost for each unit",),
)
_LOGIC = Layout("logic", "Logic", ("Event", "Condition"))
_JOINS = {"series": " and ", "parallel": " or ", "and": " and ", "or": " or "}


def block_tables(study: Study) -> list[InputTable]:
    blocks = study.blocks
    return [
        _BLOCKS.filled(study, map(_block, blocks)),
        _LOGIC.filled(study, _logic(study)),
        _STANDBY.filled(study, (_standby(study, x, x.standby) for x in blocks if x.standby)),
        _PM.filled(study, (_pm(study, x) for x in blocks if x.pm != Maintenance())),
        _TESTS.filled(study, (_test(study, x, x.test) for x in blocks if x.test)),
    ]


def _block(block: Block) -> Row:
    if block.units is not None:
        units = zip(block.components, block.units, strict=True)
        components = " + ".join(f"{n} {_TIMES} " * (n != 1) + name for name, n in units)
    else:
        components = " or ".join(block.components)
        if len(block.components) > 1:
            components += ", in any mix" if block.mix else ", not mixed"
    return {
        "Block": block.name,
        "Area": block.area,
        "Description": block.description,
        "Components": components,
        "Units": span_words(block.min_count, block.max_count),
        "Needed": number_words(block.need),
    }


def _logic(study: Study) -> Iterator[Row]:
    written = written_logic(study.logic, [block.name for block in study.blocks])
    if "structure" in written:
        yield {"Event": "System up", "Condition": gate_words(written["structure"])}
    elif "fault_tree" in written:
        tree = written["fault_tree"]
        yield {"Event": "System down", "Condition": tree["top"]}
        for name, gate in tree["gates"].items():
            yield {"Event": name, "Condition": gate_words(gate)}
    elif len(study.blocks) > 1:
        yield {"Event": "System up", "Condition": "every block, in series"}


def gate_words(gate: Any, is_nested: bool = False) -> str:
    """`gate` is a name, or a gate as a study file has it."""
    if isinstance(gate, str):
        return gate
    if "buffer" in gate:
        words = f"{gate['buffer']} fed by {gate_words(gate['of'], True)}"
    elif "at_least" in gate:
        inputs = ", ".join(gate_words(each, True) for each in gate["of"])
        words = f"at least {gate['at_least']} of {inputs}"
    else:
        ((kind, inputs),) = gate.items()
        if len(inputs) == 1:
            return gate_words(inputs[0], is_nested)
        words = _JOINS[kind].join(gate_words(each, True) for each in inputs)
    return f"({words})" if is_nested else words


def _standby(study: Study, block: Block, standby: Standby) -> Row:
    kind = standby_kind(standby)
    running = "enough for the demand" if standby.to_demand else str(standby.running)
    row = {
        "Standby block": block.name,
        "Kind": kind + f", ageing at {share_words(standby.dormancy)}" * (kind == "warm"),
        "Running": running + ", when called" * bool(standby.backs_up),
        "Failure to start": share_words(standby.start_failure),
    }
    if standby.backs_up:
        written = written_logic(standby.backs_up, [each.name for each in study.blocks])
        row["Backs up"] = gate_words(written["structure"])
    if standby.start_time:
        key = ("blocks", block.name, "standby", "start_time")
        row["Start time"] = time_words(study, key, standby.start_time)
    return row


def _pm(study: Study, block: Block) -> Row:
    pm = block.pm
    key = ("blocks", block.name, "pm")
    rules = {
        "staggered": pm.stagger,
        "only while redundant": pm.only_if_redundant,
        "a repair restarts the clock": pm.reset_by_repair is True,
        "a repair leaves the clock running": pm.reset_by_repair is False,
    }
    return {
        "Maintained block": block.name,
        "Interval": option_words(study, (*key, "interval"), pm.intervals),
        "Clock": pm.clock,
        "Rules": ", ".join(words for words, holds in rules.items() if holds),
        "First": "" if pm.first is None else time_words(study, (*key, "first"), pm.first),
    }


def _test(study: Study, block: Block, test: ProofTest) -> Row:
    return {
        "Tested block": block.name,
        "Interval": option_words(study, ("blocks", block.name, "test", "interval"), test.intervals),
        "Units tested": "in turn" if test.stagger else "together",
        "Coverage": share_words(test.coverage),
        "Cost for each unit": number_words(test.cost),
    }
