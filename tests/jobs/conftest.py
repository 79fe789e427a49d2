import subprocess

import pytest


@pytest.fixture
def start_worker(tmp_path):
    """Runs `partbook worker` for an installation, until the test ends."""
    processes, log = [], tmp_path / "workers.log"

    def start(installation):
        with log.open("ab") as file:
            command = [*installation.program, "worker"]
            processes.append(subprocess.Popen(command, env=installation.environment, stderr=file))
        return processes[-1]

    yield start
    for process in processes:
        process.terminate()
    for process in processes:
        process.wait(timeout=20)
    assert "Traceback" not in log.read_text(), log.read_text()
