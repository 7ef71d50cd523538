"""Ctrl-C is an interrupt, even where a library turns it into an error of its own."""

import json
import signal

import pytest

from redalloc.api import simulation
from redalloc.search.store.archive import Archive
from tests.cli.test_keeping import ONE_DESIGN, SEARCH, status_of


@pytest.fixture(autouse=True)
def usual_handler():
    """A test run in the background inherits an ignored SIGINT."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, before) is signal.default_int_handler


def disguised_interrupt(*_, **__):
    try:
        signal.raise_signal(signal.SIGINT)
    except KeyboardInterrupt:
        raise TypeError("Cannot compare structured arrays") from None


def test_a_search_saves_its_front_so_far(tmp_path, monkeypatch):
    evaluate = Archive.evaluate

    def only_once(archive, *arguments):
        return disguised_interrupt() if len(archive) else evaluate(archive, *arguments)

    monkeypatch.setattr(Archive, "evaluate", only_once)
    assert status_of(*SEARCH, "--out", tmp_path) == 130
    saved = json.loads((tmp_path / "result.json").read_text())
    assert saved["partial"]
    assert saved["front"]


def test_any_other_command_ends_as_interrupted(monkeypatch):
    monkeypatch.setattr(simulation, "run_simulation", disguised_interrupt)
    assert status_of("simulate", ONE_DESIGN) == 130


def test_an_error_without_ctrl_c_is_not_hidden(monkeypatch):
    monkeypatch.setattr(simulation, "run_simulation", lambda *_, **__: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        status_of("simulate", ONE_DESIGN)
