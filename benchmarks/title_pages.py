"""How long a typed title page and a picture take to read, by the clock, with Open Opus's works loaded.

python benchmarks/title_pages.py
"""

import os
import resource
import subprocess
import sys
import tempfile
import tomllib
from functools import partial

import django
from importing import CHECKOUT, PARTBOOK
from timing import milliseconds, percentile_95

EVALUATION = CHECKOUT.parent / "shared/evaluation"
DUMP = CHECKOUT.parent / "shared/reference/openopus-dump.json"
TEXT_MS, PICTURE_MS, MOST_MEGABYTES = 100, 5000, 1000
# Every fourth photograph, which takes in a Greek one, and the most ornate scans.
PICTURES = [*sorted(EVALUATION.glob("photos/*.jpg"))[2::4], *sorted(EVALUATION.glob("scans/1*.jpg"))]


def main(folder):
    os.environ.update(PARTBOOK_DATA=folder, PARTBOOK_OFFLINE="1", DJANGO_SETTINGS_MODULE="catalog.site.settings")
    subprocess.run([*PARTBOOK, "reference", "load", DUMP], check=True)
    sys.path.insert(0, str(CHECKOUT))
    django.setup()
    from catalog.music.page.reader import LONGEST_PAGE, read_page
    from catalog.pictures.reading import read_picture
    from catalog.pictures.transcript import transcript
    from catalog.reference.works import works_of

    read = partial(read_page, works_of=works_of)

    def read_from(path):
        text, prints = transcript(read_picture(path.read_bytes()))
        read(text, prints=prints)

    texts = []
    for name in ("pages.toml", "scans.toml"):
        texts += [page["text"] for page in tomllib.loads((EVALUATION / name).read_text())["page"]]
    print(f"The first page, with loading the tables: {milliseconds(read, texts[0]):.0f} ms")
    typed = percentile_95([milliseconds(read, text) for text in texts])
    print(f"A typed page, 95th percentile of {len(texts)}: {typed:.0f} ms")
    longest = "".join(texts)[:LONGEST_PAGE]
    print(f"A text of {len(longest):,} characters: {milliseconds(read, longest):.0f} ms")
    slowest = max(milliseconds(read_from, path) for path in PICTURES)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"A picture, the slowest of {len(PICTURES)}: {slowest:.0f} ms, in {megabytes:.0f} MB")
    return int(typed > TEXT_MS or slowest > PICTURE_MS or megabytes > MOST_MEGABYTES)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(scratch))
