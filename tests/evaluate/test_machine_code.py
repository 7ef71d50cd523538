"""The kernel's machine code between runs, tried on an entry point that compiles in an instant."""

import errno
from pathlib import Path

import numpy as np
import pytest

from redalloc.evaluate.kernel.runtime import compiling, machine_code
from redalloc.report.terminal.progress import shown_progress


def add_up(memory, quantiles, first, count):
    return first + count


def compiles():
    """Do what a new run does, and return whether it had to compile."""
    announced = []
    with compiling.announcing(announced.append):
        assert compiling._compile(add_up)(np.zeros(1, np.uint8), np.zeros(1), 2, 3) == 5
    return bool(announced)


@pytest.fixture
def folders(tmp_path, monkeypatch):
    """Stand-ins for the chosen folder, the package's own and the user's."""
    chosen, kernel, user = (tmp_path / name for name in ("chosen", "kernel", "user"))
    kernel.mkdir()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(chosen))
    monkeypatch.setattr(machine_code, "_KERNEL", kernel)
    monkeypatch.setattr("platformdirs.user_cache_dir", lambda _: user)
    return chosen, kernel / "__pycache__", user


def with_one_bit_of_code_changed(stored):
    # Past the object file's header, where the pickle around it stays sound.
    at = max(stored.find(b"\x7fELF"), 0) + 200
    return stored[:at] + bytes([stored[at] ^ 1]) + stored[at + 1 :]


@pytest.mark.parametrize(
    "damage", [with_one_bit_of_code_changed, lambda stored: stored[:-100], lambda stored: b""]
)
def test_damaged_code_costs_one_compile(folders, damage):
    assert [compiles(), compiles()] == [True, False]
    (path,) = folders[0].rglob("*.nbc")
    path.write_bytes(damage(path.read_bytes()))
    assert [compiles(), compiles()] == [True, False]


def test_an_edit_to_any_file_of_the_kernel_compiles_it_again(folders):
    rules = folders[1].with_name("rules")
    rules.mkdir()
    for text in ("before", "after"):
        (rules / "pm.py").write_text(text)
        assert [compiles(), compiles()] == [True, False]


def failing_in(monkeypatch, folders, number):
    plain = Path.open

    def unless_there(path, *rest, **options):
        if path.parent in folders:
            raise OSError(number, "imitated", str(path))
        return plain(path, *rest, **options)

    monkeypatch.setattr(Path, "open", unless_there)


@pytest.mark.parametrize("number", [errno.ENOENT, errno.EACCES], ids=["too long", "denied"])
def test_the_next_folder_is_used_where_a_file_cannot_be_made(folders, monkeypatch, number):
    """Imitates Windows, where the folder can be there while the file's path is too long."""
    failing_in(monkeypatch, folders[:2], number)
    assert [compiles(), compiles()] == [True, False]
    (path,) = folders[2].rglob("*")
    assert len(path.name) < 40


def test_with_nowhere_to_keep_it_the_run_goes_on_and_says_so(folders, monkeypatch, capsys):
    failing_in(monkeypatch, folders, errno.EACCES)
    with shown_progress(stages=False):
        assert compiles()
    assert "so every run will. Set NUMBA_CACHE_DIR" in capsys.readouterr().err
