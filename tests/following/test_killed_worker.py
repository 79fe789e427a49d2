import json
import subprocess
import time


def script(*names):
    calls = "; ".join(f"commotion.{name}()" for name in names)
    return ["shell", "--verbosity", "0", "--command", f"from tests.following import commotion; {calls}"]


def start(installation, *arguments):
    command = [*installation.program, *arguments]
    return subprocess.Popen(command, env=installation.environment, stdin=subprocess.PIPE, stderr=subprocess.PIPE)


def wait_for(condition, *processes):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        for process in processes:
            assert process.poll() is None, process.stderr.read().decode()
        time.sleep(0.1)


def test_after_concurrent_saves_merges_and_killed_workers_the_index_equals_a_rebuilt_one(installation):
    def count(sql):
        return installation.query(sql)[0][0]

    def batches_done():
        return count("SELECT max(id) FROM discovery_indexchange")

    people = start(installation, *script("add_records", "change_at_random"))
    workers = []
    try:
        for _ in range(3):
            enough = batches_done() + 4
            workers.append(worker := start(installation, "worker"))
            wait_for(lambda enough=enough: batches_done() >= enough, worker, people)
            worker.kill()
        workers += [start(installation, "worker") for _ in range(2)]
        _, complaints = people.communicate()
        assert people.returncode == 0, complaints.decode()
        wait_for(lambda: count("SELECT count(*) FROM records_pendingchange WHERE failure = ''") == 0, *workers[-2:])
    finally:
        for process in (people, *workers):
            process.kill()
    assert [said for worker in workers if b"Traceback" in (said := worker.communicate()[1])] == []
    assert count("SELECT count(*) FROM records_mergeorsplit") > 0

    followed = json.loads(installation.run(*script("print_derived", "forget_derived")).stdout)
    assert count("SELECT count(*) FROM discovery_entry") == 0
    installation.run("rebuild")
    assert all(followed.values())
    assert followed == json.loads(installation.run(*script("print_derived")).stdout)
