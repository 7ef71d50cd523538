import pytest

from redalloc import StudyError, load_study

PLANT = """\
mission: 1000
components:
  pump: {life: {distribution: weibull, shape: 2, scale: 300}, mttr: 8, price: 90}
  fan: {mtbf: 500, mttr: 4, price: 20}
blocks:
  pumps: {units: {pump: 2}}
  fans: fan
"""


@pytest.fixture
def load_text(tmp_path, monkeypatch):
    """Load a study from its text or bytes, as `plant.yaml` in the current folder."""
    monkeypatch.chdir(tmp_path)

    def load(content, *changes):
        data = content.encode() if isinstance(content, str) else content
        (tmp_path / "plant.yaml").write_bytes(data)
        return load_study("plant.yaml", changes)

    return load


@pytest.fixture
def plant(load_text):
    """Load a small, sound study with some `--set` changes."""
    return lambda *changes: load_text(PLANT, *changes)


@pytest.fixture
def refusal():
    """Return the message of the `StudyError` that a call must raise."""

    def call(function, *arguments):
        with pytest.raises(StudyError) as caught:
            function(*arguments)
        return str(caught.value)

    return call
