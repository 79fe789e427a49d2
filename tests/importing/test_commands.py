"""The commands and the server, in processes of their own."""

import subprocess

import pytest
from rdflib import Graph

from tests.importing.samples import many, score
from tests.importing.watching import COUNT, assert_all_came_in_once, wait_for
from tests.making import BF
from tests.running import Installation


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "studies.mrk"
    path.write_text(many(COUNT))
    return path


def test_a_killed_import_is_finished_by_the_same_command(installation, file):
    with subprocess.Popen([*installation.program, "import", file], env=installation.environment) as process:
        wait_for(installation, "done > 0")
        process.kill()
    assert b"Finishing the import" in installation.run("import", file).stderr
    assert_all_came_in_once(installation)


def test_an_upload_is_finished_after_the_server_restarts(installation, file):
    session, url = installation.start().signed_in("cataloguer"), installation.url
    session.post(f"{url}/imports/", files={"file": ("studies", file.read_bytes())})
    wait_for(installation, "state = 'ready'")
    session.post(f"{url}/imports/1/start/", allow_redirects=False)
    wait_for(installation, "done > 0")
    installation.stop()
    installation.start()
    wait_for(installation, "state = 'done'")
    assert_all_came_in_once(installation)


def test_one_bad_file_stops_no_other_and_a_backup_keeps_the_sources(installation, shared, tmp_path):
    marc8 = shared / "records/marc21/virginia-marc8.mrc"
    done = installation.run("import", tmp_path / "missing.mrc", marc8, "--publish", check=False)
    assert (done.returncode, b"missing.mrc" in done.stderr, b"New: 8" in done.stderr) == (1, True, True)
    installation.run("backup", tmp_path / "backup.zip")
    restored = Installation(tmp_path / "restored")
    restored.run("restore", tmp_path / "backup.zip")
    for table in ("import", "sourcerecord", "importchange", "namechange"):
        query = f"SELECT * FROM exchange_{table} ORDER BY id"
        assert restored.query(query) == installation.query(query) != []
    assert b"Already in the catalogue: 8" in restored.run("import", marc8, "--dry-run").stderr


def test_convert_reads_a_pipe_and_makes_no_catalogue(tmp_path):
    nowhere = Installation(tmp_path / "nowhere")
    greek = score(1, "Χοροί").encode("iso-8859-7")
    turtle = nowhere.run("convert", "/dev/stdin", "--to", "turtle", "--encoding", "iso-8859-7", stdin=greek).stdout
    assert {str(title) for title in Graph().parse(data=turtle).objects(None, BF.mainTitle)} == {"Χοροί"}
    assert not nowhere.folder.exists()
