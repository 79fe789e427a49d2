"""PARTBOOK_DATA or DATABASE_URL is mistyped."""

import shutil
import subprocess
import sys

import pytest

from catalog.output_file import replacing
from tests.running import Installation
from tests.triple_store import TripleStore


@pytest.fixture(scope="module")
def backed_up(prepared_folder, tmp_path_factory):
    path = tmp_path_factory.mktemp("good") / "good.zip"
    return path, Installation(prepared_folder).run("backup", path).stderr.decode()


def test_a_backup_names_its_source_and_its_counts(backed_up, prepared_folder):
    _path, said = backed_up
    assert place_of(Installation(prepared_folder)) in said
    assert "Works: 5. Editions: 5. Copies: 5. Accounts: 3." in said


def place_of(installation):
    return installation.environment["DATABASE_URL"].rpartition("/")[2] or str(installation.folder)


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_backup_refuses_an_absent_catalogue_even_after_other_commands_have_been_there(
    backed_up, database, request, tmp_path
):
    server = request.getfixturevalue("postgresql") if database == "postgresql" else ""
    mistyped, good = Installation(tmp_path / "dtaa", server=server), shutil.copy(backed_up[0], tmp_path)
    absent = f"There is no catalogue in {'the database ' if server else ''}{place_of(mistyped)}"

    def refusal(path):
        done = mistyped.run("backup", path, check=False)
        assert done.returncode == 1
        return done.stderr.decode()

    assert absent in refusal(good)
    assert not mistyped.folder.exists()
    if server:
        assert mistyped.query("SELECT * FROM pg_tables WHERE schemaname = 'public'") == []
    assert absent in mistyped.run("export").stderr.decode()
    assert absent in refusal(tmp_path / "new.zip")
    mistyped.run("user", "add", "maria")
    assert "has no records" in refusal(good)
    assert (tmp_path / "good.zip").read_bytes() == backed_up[0].read_bytes()
    assert not (tmp_path / "new.zip").exists()


def test_the_other_commands_warn_and_push_leaves_the_store_alone(tmp_path):
    mistyped = Installation(tmp_path / "dtaa")
    with TripleStore() as store:
        store.load("<http://localhost:8000/works/w1> a <urn:x:Work> .")
        pushed = mistyped.run("push", store.endpoint, "--all").stderr
        assert (b"There is no catalogue" in pushed, b"up to date" in pushed, len(store.quads())) == (True, False, 1)
    for command in (["search", "piano"], ["profile", "--format", "dctap"], ["vocab", "status"]):
        assert b"Warning: There is no catalogue" in mistyped.run(*command).stderr
    assert b"Warning: There is no catalogue" in mistyped.run("describe", "i2", check=False).stderr


def test_the_partial_file_of_a_killed_writer_goes_with_the_next_and_that_of_a_live_one_stays(tmp_path):
    write = "import sys, pathlib\nfrom catalog.output_file import replacing\n"
    write += "with replacing(pathlib.Path(sys.argv[1])):\n    print(flush=True)\n    input()"
    command = [sys.executable, "-c", write, tmp_path / "monday.zip"]
    (tmp_path / "notes.partial").touch()

    def partial_files_after_writing(name):
        with replacing(tmp_path / name) as file:
            file.write(b"whole")
        return len(list(tmp_path.glob("*.partial")))

    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        writer.stdout.readline()
        assert partial_files_after_writing("tuesday.zip") == 2
        writer.kill()
    assert partial_files_after_writing("wednesday.zip") == 1
    assert (tmp_path / "notes.partial").exists()
