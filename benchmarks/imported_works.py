"""Reads a file of records from standard input as an import does, and prints each Work's keys and performers as JSON.

benchmarks/derived_values.py runs it, with the checkout to be measured on PYTHONPATH.
"""

import json
import sys

import django

if __name__ == "__main__":
    django.setup()
    from catalog.formats.detecting import read_bytes
    from catalog.formats.terms import shipped_term
    from catalog.schema.profile import shipped_profile

    for entry in read_bytes(sys.stdin.buffer.read(), shipped_profile(), shipped_term):
        values = {}
        for key in ("key", "performers"):
            values[key] = [{part: row.text(part) for part in row} for row in entry.work.rows(key)]
        print(json.dumps(values))
