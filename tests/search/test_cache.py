import errno
import os
import shutil
import sqlite3
from contextlib import closing

import pytest

from redalloc import StudyError, optimize
from tests.helpers import case, without_timing

SMALL = ("search={population: 10, generations: 3}", "simulation.histories=50", "mission=2")


def search(cache, *changes, jobs=1):
    return optimize(case("water_cooling_small", *SMALL, *changes), cache=cache, jobs=jobs)


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    path = tmp_path_factory.mktemp("first") / "cache.sqlite"
    return path, search(path)


@pytest.fixture
def cache(first, tmp_path):
    return shutil.copy(first[0], tmp_path / "cache.sqlite")


def execute(path, statement):
    with closing(sqlite3.connect(path)) as database, database:
        return database.execute(statement).fetchall()


def test_a_second_run_simulates_nothing_and_gives_the_same_front(first, cache):
    again = search(cache)
    assert (first[1].simulated, again.simulated, again.histories, again.cache_hits) == (
        30,
        0,
        0,
        30,
    )
    assert without_timing(again.to_dict()) == without_timing(first[1].to_dict())


def test_the_workers_change_no_digit(first):
    assert search(None, jobs=2).designs.equals(first[1].designs)


def test_new_prices_reuse_every_design_and_give_what_a_new_cache_would(tmp_path):
    every = ("search.algorithm=exhaustive", "crews=1")
    prices = (
        "costs.downtime=900",
        "components.pump-14001.price=5",
        "components.tank-11001.repair_cost=3",
    )
    path = tmp_path / "cache.sqlite"
    search(path, *every)
    rows = execute(path, "SELECT count(*) FROM outcomes")[0][0]
    repriced, afresh = search(path, *every, *prices), search(None, *every, *prices)
    assert repriced.designs.equals(afresh.designs)
    assert repriced.simulated <= (repriced.designs.histories > 50).sum() < 125
    assert execute(path, "SELECT count(*) FROM outcomes")[0][0] - rows <= 3 * repriced.simulated


@pytest.mark.parametrize(
    "change",
    [
        "components.tank-11001.life.rate=9",
        "components.pump-14001.repair_restoration=0.5",
        "components.pump-14001.beta_factor=0.1",
        "blocks.pumps.standby={dormancy: 0}",
        "blocks.pumps.pm.interval=0.1",
        "structure={parallel: [tanks, valves, pumps]}",
        "age_while_down=false",
        "costs.discount_rate=0.1",
        "simulation.seed=2",
        "mission=3",
    ],
)
def test_no_stale_entry_is_used(cache, change):
    assert search(cache, change).designs.equals(search(None, change).designs)


def test_equivalent_designs_share_an_entry():
    never_due = ("blocks.pumps.pm.interval=[none, 50]", "search.algorithm=exhaustive", "crews=1")
    designs = search(None, *never_due, "search.population=250").to_dict()["generations"][0]
    assert designs["new"] == 250
    assert designs["cache_hits"] >= 100


def overwrite(path, offset, data):
    with path.open("r+b") as file:
        file.seek(offset)
        file.write(data)


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: overwrite(path, 0, b"not a database at all"),
        lambda path: path.write_bytes(path.read_bytes()[:20_000]),
        lambda path: overwrite(path, 4096, bytes(range(256)) * 32),
        lambda path: execute(path, "UPDATE outcomes SET outcome = zeroblob(length(outcome))"),
        lambda path: execute(path, "DROP TABLE outcomes"),
    ],
)
def test_a_damaged_cache_is_set_aside(first, cache, damage):
    damage(cache)
    damaged = cache.read_bytes()
    result = search(cache)
    assert "set aside as cache.sqlite.damaged-1" in result.to_dict()["warnings"][-1]
    assert cache.with_name("cache.sqlite.damaged-1").read_bytes() == damaged
    assert result.designs.equals(first[1].designs)


def test_a_newer_cache_is_refused(cache):
    execute(cache, "PRAGMA user_version = 2")
    with pytest.raises(StudyError, match="format 2, from a newer redalloc"):
        search(cache)


def test_other_peoples_files_are_left_alone(tmp_path):
    execute(tmp_path / "parts.sqlite", "CREATE TABLE parts (name)")
    (tmp_path / "notes.txt").write_text("Order the pumps. " * 20)
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for path in before:
        with pytest.raises(StudyError, match="not a redalloc cache"):
            search(path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_full_disk_is_a_clear_error_and_the_cache_stays_whole(cache, monkeypatch):
    connect = sqlite3.connect

    def cramped(*arguments, **options):
        database = connect(*arguments, **options)
        database.execute("PRAGMA max_page_count = 1")
        return database

    with monkeypatch.context() as patch:
        patch.setattr(sqlite3, "connect", cramped)
        with pytest.raises(StudyError, match="the disk is full"):
            search(cache, "simulation.seed=2")
    assert search(cache).simulated == 0


def sqlite_error(name, words):
    error = sqlite3.OperationalError(words)
    error.sqlite_errorname = name
    return error


@pytest.mark.skipif(os.name != "posix", reason="imitates with POSIX calls")
@pytest.mark.parametrize(
    ("number", "name", "words"),
    [
        (errno.ENOLCK, "SQLITE_BUSY", "database is locked"),
        (errno.ENOSYS, "SQLITE_IOERR_LOCK", "disk I/O error"),
    ],
)
def test_a_file_system_without_locks_still_keeps_a_cache(cache, monkeypatch, number, name, words):
    """Imitates one, with what the system and SQLite each report there."""
    connect = sqlite3.connect

    def no_locks(*_):
        raise OSError(number, os.strerror(number))

    def only_without_locks(database, **options):
        if "nolock=1" not in str(database):
            raise sqlite_error(name, words)
        return connect(database, **options)

    monkeypatch.setattr("fcntl.lockf", no_locks)
    monkeypatch.setattr(sqlite3, "connect", only_without_locks)
    monkeypatch.setattr("redalloc.search.store.cache._SECONDS_TO_WAIT", 1)
    path = cache.rename(cache.with_name("50% válvulas #2?.sqlite"))
    result = search(path)
    assert (result.simulated, list(path.parent.iterdir())) == (0, [path])
    assert "this file system has no locks" in result.to_dict()["warnings"][-1]


def test_a_cache_that_another_run_holds_is_not_taken_for_one_without_locks(cache, monkeypatch):
    monkeypatch.setattr("redalloc.search.store.cache._SECONDS_TO_WAIT", 0.3)
    with closing(sqlite3.connect(cache)) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(StudyError, match="database is locked"):
            search(cache)


@pytest.mark.skipif(os.name != "posix", reason="imitates with POSIX calls")
@pytest.mark.parametrize(
    ("number", "cause"),
    [(errno.ENOENT, "characters is too long. Windows"), (errno.EACCES, "Permission denied")],
)
def test_a_cache_that_cannot_be_opened_says_why(tmp_path, monkeypatch, number, cause):
    """Imitates Windows, with a path past its limit and with a folder that may not be written."""

    def unable(*_, **__):
        raise sqlite_error("SQLITE_CANTOPEN", "unable to open database file")

    def refused(path, *_):
        raise OSError(number, os.strerror(number), str(path))

    with monkeypatch.context() as patch, pytest.raises(StudyError, match=cause):
        patch.setattr(sqlite3, "connect", unable)
        patch.setattr(os, "open", refused)
        search(tmp_path / ("x" * 240) / "cache.sqlite")
