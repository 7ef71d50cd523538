"""Who may ask, and what can be reached. Each test talks only to the server that it starts."""

import os

import pytest

from redalloc.files.sheets import opening
from redalloc.model.errors import StudyError
from redalloc.workbench.session import Session
from redalloc.workbench.study.sources import MAX_UPLOAD_BYTES
from redalloc.workbench.web.actions import CHANGES, QUESTIONS
from redalloc.workbench.web.server import Server
from tests.workbench.driving import PUMPS

PARTS = b"name,mtbf,mttr\nfan,100,1\n"
needs_links = pytest.mark.skipif(os.name != "posix", reason="makes symbolic links")


def test_data_needs_the_token_and_the_workbench_s_own_host_and_origin(serve):
    client = serve(PUMPS)
    token = {"x-token": client.token}

    def status(headers, path="/api/state"):
        return client.request("POST", path, "{}", headers).status

    assert status(token) == status(token | {"origin": client.origin}) == 200
    assert status(token | {"host": f"localhost:{client.port}"}) == 200
    for action in (*QUESTIONS, *CHANGES):
        assert status({}, f"/api/{action}") == 403
    assert status({"x-token": client.token[:-1]}) == status({}, "/api/state?token=%C3%A9") == 403
    assert client.request("GET", "/result/1").status == 403
    for host in ("plant.example", f"plant.example:{client.port}", "127.0.0.1:1"):
        assert status(token | {"host": host}) == 403
        assert client.request("GET", "/", headers={"host": host}).status == 403
    for origin in ("http://plant.example", "null", "http://127.0.0.1:1"):
        assert status(token | {"origin": origin}) == 403


def test_what_needs_no_token_holds_no_data(serve):
    client = serve(PUMPS)
    page = client.request("GET", "/")
    assert page.status == 200
    assert client.token.encode() not in page.body
    assert "default-src 'none'" in page.headers["content-security-policy"]
    for path in ("workbench/session.py", "../pyproject.toml", "../api/state", "study.yaml"):
        assert client.request("GET", f"/static/{path}").status == 404


def test_it_listens_on_loopback_with_a_token_of_its_own(serve, folder):
    client = serve()
    other = Server(Session(folder))
    with other._socket:
        assert other._socket.getsockname()[0] == "127.0.0.1"
    assert other.token != client.token
    with pytest.raises(StudyError, match="it is in use"):
        Server(Session(folder), client.port)


@needs_links
@pytest.mark.parametrize("home", ["catalogue: {}\n", "alternatives:\n  a: {{catalogue: {}}}\n"])
def test_a_catalogue_outside_is_refused_before_it_is_read(home, folder, monkeypatch):
    outside = folder.parent / "parts.csv"
    for path in (outside, folder / "own.csv"):
        path.write_bytes(PARTS)
    (folder / "link.csv").symlink_to(outside)
    (folder / "link.xlsx").symlink_to(outside)
    (folder / "up").symlink_to(folder.parent)
    read = []
    monkeypatch.setattr(opening, "read_bytes", lambda path, *_, **__: read.append(path) or PARTS)
    session = Session(folder / "study.yaml")
    ways = ["../parts.csv", "..\\parts.csv", outside, "link.csv", "link.xlsx#Pumps", "up/parts.csv"]
    for written in ways:
        session.document.write(PUMPS + home.format(f"'{written}'"))
        (finding,) = session.state()["study"]["findings"]
        assert finding["path"][-1] == "catalogue"
        assert "outside the study's folder" in finding["cause"]
        with pytest.raises(StudyError, match="outside"):
            session.run("optimize", {})
    assert read == []
    session.document.write(PUMPS + home.format("own.csv"))
    assert session.state()["study"]["designs"] == "3"


@needs_links
def test_no_name_or_link_leads_out_of_the_folder(serve, folder):
    outside = folder.parent / "other.yaml"
    outside.write_text(PUMPS)
    (folder / "link.yaml").symlink_to(outside)
    (folder / "dangling.csv").symlink_to(folder.parent / "new.csv")
    client = serve(PUMPS)
    assert client.ask("choices")["files"] == ["study.yaml"]
    for name in ("../other.yaml", str(outside), "..\\other.yaml", "link.yaml", "nul.yaml", "a.py"):
        assert client.ask("open", name=name)["errors"]
        assert client.ask("save", name=name)["errors"]
        assert client.ask("upload", b"x", name=name, kind="study")["errors"]
    for name in ("../new.csv", "dangling.csv", ".profile", "module.py"):
        assert client.ask("upload", PARTS, name=name, kind="catalogue")["errors"]
        assert client.ask("upload", PARTS, name=name, kind="list")["errors"]
    with pytest.raises(StudyError, match="outside"):
        Session(folder / "link.yaml")
    assert sorted(path.name for path in folder.parent.iterdir()) == ["other.yaml", "plant"]
    assert outside.read_text() == PUMPS


@needs_links
@pytest.mark.parametrize("link", ["results", "results/study/cache.sqlite", "results/study/partial"])
def test_no_result_is_written_through_a_link(link, folder):
    (folder / "study.yaml").write_text(PUMPS)
    (folder / link).parent.mkdir(parents=True, exist_ok=True)
    (folder / link).symlink_to(folder.parent)
    with pytest.raises(StudyError, match="outside"):
        Session(folder / "study.yaml").run("optimize", {})


def test_a_run_takes_no_option_that_names_a_file_or_a_machine(folder):
    (folder / "study.yaml").write_text(PUMPS)
    session = Session(folder / "study.yaml")
    for option in ("out", "cache", "scheduler", "set", "baseline"):
        with pytest.raises(StudyError, match="no option"):
            session.run("optimize", {option: "x"})
    with pytest.raises(StudyError, match="no command"):
        session.run("edit", {})


def test_an_upload_has_a_limit_and_replaces_nothing(serve, folder):
    client = serve(PUMPS)
    large = client.ask("upload", bytes(MAX_UPLOAD_BYTES + 1), name="a.csv", kind="catalogue")
    assert large == {"errors": ["That is larger than the limit of 10 MB."]}
    (folder / "parts.csv").write_text("mine")
    answer = client.ask("upload", PARTS, name="parts.csv", kind="catalogue")
    assert "catalogue: parts-2.csv" in answer["study"]["text"]
    assert (folder / "parts.csv").read_text() == "mine"
    assert not (folder / "a.csv").exists()


def test_a_page_that_missed_a_change_cannot_undo_it(serve):
    client = serve(PUMPS)
    seen = client.ask("state")["revision"]
    client.ask("write", text="mission: 1\n")
    answer = client.ask("write", text=PUMPS, revision=seen)
    assert answer["errors"]
    assert answer["study"]["text"] == "mission: 1\n"
