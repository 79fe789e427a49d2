"""A whole library on both databases, through the real server: pages, search, export, a crowd, the start, page weight.

python benchmarks/whole_library.py [--editions N …] [--databases sqlite postgresql] [--seconds N] [--keep FOLDER]
"""

import argparse
import gzip
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import requests
from crowd import Cataloguer, run_crowd, session_of
from importing import CHECKOUT, PEER, PEER_RECORDS, cambridge
from timing import milliseconds, percentile_95, timed

sys.path.append(str(CHECKOUT))
from tests.postgresql import Cluster
from tests.running import Installation


def pages(installation, plan):
    def fetch(session, address):
        session.get(installation.url + address).raise_for_status()

    def row(name, times):
        slow, target = percentile_95(times), 150 if "search" in name else 100
        queries = f" ({plan['queries'][name]} queries)" if name in plan["queries"] else ""
        return f"{name}, 95th percentile", f"{target} ms", f"{slow:.0f} ms{queries}", slow <= target

    staff, reader = session_of(installation, plan["sessions"][0]), requests.Session()
    for name, addresses in plan["pages"].items():
        session = reader if addresses[0].startswith(("/catalogue/", "/instances/")) else staff
        fetch(session, addresses[0])
        yield row(name, [milliseconds(fetch, session, address) for address in addresses])
    typists = [Cataloguer(installation, staff, edition) for edition in plan["editions"][:25]]
    yield row("An autosave", [milliseconds(typist.save) for typist in typists * 4])


def page_weight(installation, plan):
    def sent(address):
        answer = requests.get(installation.url + address, headers={"Accept-Encoding": "gzip"}, stream=True)
        body = answer.raw.read()
        return len(body), gzip.decompress(body) if answer.headers.get("Content-Encoding") else body

    weights = []
    for address in ["/catalogue/", "/catalogue/?q=piano", *plan["pages"]["A record's page"][:20]]:
        size, page = sent(address)
        assets = set(
            re.findall(
                r'<(?:link rel="(?:stylesheet|icon)"|script|img|use)[^>]* (?:href|src)="(/[^"#]+)', page.decode()
            )
        )
        weights.append(size + sum(sent(asset)[0] for asset in assets))
    yield "The heaviest public page, as sent", "150 KB", f"{max(weights) / 1000:.0f} KB", max(weights) <= 150_000


def export(installation, editions, scratch):
    (scratch / "head.mrc").write_bytes(b"".join(cambridge()[:PEER_RECORDS]))
    peer = PEER_RECORDS / timed([*PEER, scratch / "head.mrc"], scratch).seconds
    ours = timed([*installation.program, "export"], scratch, installation.environment)
    rate = editions / ours.seconds
    figure = f"{rate / peer:.1f} times ({rate:,.0f} to {peer:.0f} a second)"
    yield "Exporting, beside marc-bibframe", "20 times", figure, rate >= 20 * peer
    yield "Its memory", "200 MB", f"{ours.megabytes:.0f} MB", ours.megabytes < 200


def crowd(installation, plan, seconds):
    done = run_crowd(installation, plan, seconds)
    print(*sorted(set(done.errors))[:10], sep="\n", file=sys.stderr)
    faults = f"{len(done.errors)} errors, {done.lost} lost"
    yield (
        f"20 saving and 20 searching for {seconds} s, during an import",
        "none",
        faults,
        not (done.errors or done.lost),
    )
    for name, times in (("saves", done.saves), ("searches", done.searches)):
        yield f"Their {name}, 95th percentile", "", f"{percentile_95(times):,.0f} ms, of {len(times):,}", True
    yield "Editions imported meanwhile", "", f"{done.imported:,}", True


def measure(built, editions, seconds, scratch):
    """On a copy, so that what was built can be used again."""
    command = [sys.executable, Path(__file__).with_name("staffing.py"), str(editions), built.folder]
    plan = json.loads(subprocess.run(command, env=built.environment, stdout=subprocess.PIPE, check=True).stdout)
    installation = built.copy_to(scratch / f"copy-of-{built.folder.name}")
    os.sync()
    yield from export(installation, editions, scratch)
    try:
        started = time.perf_counter()
        installation.start()
        for name, address in (("the sign-in page", "/sign-in/"), ("the first search results", "/catalogue/")):
            requests.get(installation.url + address).raise_for_status()
            start = time.perf_counter() - started
            yield f"From `serve` to {name}", "3 s", f"{start:.1f} s", start <= 3
        yield from pages(installation, plan)
        yield from page_weight(installation, plan)
        yield from crowd(installation, plan, seconds)
    finally:
        installation.stop()
        shutil.rmtree(installation.folder)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--editions", type=int, nargs="+", default=[10_000, 100_000])
    parser.add_argument("--databases", nargs="+", choices=("sqlite", "postgresql"), default=["sqlite", "postgresql"])
    parser.add_argument("--seconds", type=int, default=120)
    parser.add_argument("--keep", type=Path, help="where to keep the catalogues; with DATABASE_URL, PostgreSQL's too")
    options = parser.parse_args()
    table, missed = {}, False
    with ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        for database in options.databases:
            server = ""
            if database == "postgresql":
                server = os.environ.get("DATABASE_URL") or stack.enter_context(Cluster(durable=True)).url
            for editions in options.editions:
                built = Installation((options.keep or scratch) / f"{database}-{editions}", server=server)
                for name, target, figure, is_met in measure(built, editions, options.seconds, scratch):
                    print(f"{database}, {editions:,}: {name}: {figure}", file=sys.stderr)
                    table.setdefault((name, target), []).append(figure if is_met else f"**{figure}**")
                    missed |= not is_met
    heads = [f"{database}, {editions:,}" for database in options.databases for editions in options.editions]
    print("| | target | " + " | ".join(heads) + " |\n" + "|---" * (len(heads) + 2) + "|")
    for row, figures in table.items():
        print("| " + " | ".join([*row, *figures]) + " |")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
