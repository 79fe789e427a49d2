"""Following an import that another process is doing."""

import json
import time

# Enough for several transactions, so that it can be cut off between two.
COUNT = 600


def wait_for(installation, condition):
    deadline = time.monotonic() + 90
    while not installation.query(f"SELECT 1 FROM exchange_import WHERE {condition}"):
        assert time.monotonic() < deadline, installation.query("SELECT kind, state, error FROM jobs_job")
        time.sleep(0.02)


def assert_all_came_in_once(installation, count=COUNT):
    [(state, report)] = installation.query("SELECT state, report FROM exchange_import")
    assert (state, json.loads(report)["counts"]["new"]) == ("done", count)
    copies = "SELECT count(*), count(DISTINCT barcode) FROM records_resource WHERE barcode BETWEEN 'B0' AND 'B:'"
    assert installation.query(copies) == [(count, count)]
