"""A large, realistic catalogue for the benchmarks. The same size always gives the same records.

Titles, notes, publishers and series are drawn from Cambridge University Library's records in ../shared, and names
are put together from their parts. As in a real library, a few values of each field are common and most are rare.
"""

import gc
import os
import random
import sys
import tempfile
from functools import cache
from itertools import accumulate
from pathlib import Path

import django
import pymarc

CHECKOUT = Path(__file__).resolve().parents[1]
SOURCE = CHECKOUT.parent / "shared/records/marc21/cambridge.mrc"
BATCH = 200
FAMOUS = (
    *("Bach, Johann Sebastian, 1685-1750", "Mozart, Wolfgang Amadeus, 1756-1791", "Beethoven, Ludwig van, 1770-1827"),
    *("Schubert, Franz, 1797-1828", "Tchaikovsky, Peter Ilich, 1840-1893", "Σκαλκώτας, Νίκος, 1904-1949"),
)
LINEUPS = (
    *("piano", "voice, piano", "violin, piano", "orchestra", "guitar", "mixed chorus", "2 violins, viola, cello"),
    *("organ", "piano 4 hands", "flute, piano", "2 guitars", "cello, piano", "clarinet or viola, piano", "2 pianos"),
)


def open_catalogue(editions, folder=None):
    """Sets Django up on a catalogue of that many published editions. A folder that already has them is reused."""
    folder = folder or Path(tempfile.gettempdir(), f"partbook-benchmark-{editions}")
    os.environ.update(PARTBOOK_DATA=str(folder), PARTBOOK_OFFLINE="1", DJANGO_SETTINGS_MODULE="catalog.site.settings")
    # This checkout is measured, whichever is installed.
    sys.path.insert(0, str(CHECKOUT))
    django.setup()
    from django.core.management import call_command

    from catalog.records.followers import catch_up
    from catalog.records.models import Resource
    from catalog.search.stored_index import store_index_if_due
    from catalog.site.catalogue import prepare_catalogue

    # One that was kept is upgraded without the backup, which would take minutes.
    folder.mkdir(parents=True, exist_ok=True)
    call_command("migrate", verbosity=0)
    prepare_catalogue()
    stored = Resource.objects.filter(level="instance").count()
    if stored < editions:
        usual = gc.get_threshold()
        # The collector would otherwise go over each batch again and again.
        gc.set_threshold(200_000)
        Builder(editions).add(stored)
        gc.set_threshold(*usual)
    # As an import does at its end.
    catch_up()
    store_index_if_due()
    return folder


class Skewed:
    """Draws by Zipf's law: the tenth value comes a tenth as often as the first."""

    def __init__(self, values, rng):
        self.values, self.rng = list(values), rng
        self.weights = list(accumulate(1 / rank for rank in range(1, len(self.values) + 1)))

    def __call__(self):
        return self.rng.choices(self.values, cum_weights=self.weights)[0]


@cache
def real_texts():
    wanted = {
        "245a": [],
        "245c": [],
        "100a": [],
        "260b": [],
        "260a": [],
        "490a": [],
        "500a": [],
        "505a": [],
        "650a": [],
    }
    with SOURCE.open("rb") as file:
        for record in filter(None, pymarc.MARCReader(file, hide_utf8_warnings=True)):
            for place, texts in wanted.items():
                texts += (
                    text.strip(" /:;,.")
                    for field in record.get_fields(place[:3])
                    for text in field.get_subfields(place[3])
                )
    return {place: list(dict.fromkeys(filter(None, texts))) for place, texts in wanted.items()}


class Builder:
    def __init__(self, editions):
        from catalog.music.forms import all_forms
        from catalog.schema.models import current_profile
        from vocab_cache.lists import term_lists
        from vocab_cache.shipped import shipped_terms

        self.editions, self.profile, self.rng, self.real = editions, current_profile(), random.Random(1), real_texts()
        self.terms = {key: self.skewed(term.label for term in shipped_terms(key)) for key in term_lists()}
        self.form, self.lineup = self.skewed(all_forms()), self.skewed(LINEUPS)
        self.name = self.skewed(self.names(editions // 3))
        self.subject = self.skewed(self.compounds("650a", "260a", "--", editions // 8))
        self.series = self.skewed(self.compounds("490a", "260b", ". ", editions // 20))
        self.publisher, self.place = self.skewed(self.real["260b"]), self.skewed(self.real["260a"])

    def skewed(self, values):
        return Skewed(values, self.rng)

    def pick(self, place):
        return self.rng.choice(self.real[place])

    def compounds(self, first, second, link, number):
        return [f"{self.pick(first)}{link}{self.pick(second)}" for _ in range(number)]

    def names(self, number):
        from catalog.records.agents import search_text
        from catalog.records.models import Agent

        if not Agent.objects.exists():
            rng, parts = random.Random(2), [name.split(", ")[:2] for name in self.real["100a"] if ", " in name]
            names = list(FAMOUS)
            for _ in range(number):
                (start, _), (end, _), (_, forename) = rng.sample(parts, 3)
                born = rng.randint(1520, 1940)
                names.append(f"{start[:4]}{end[3:]}, {forename}, {born}-{born + rng.randint(30, 85)}")
            Agent.objects.bulk_create(Agent(name=name, search_text=search_text(name)) for name in names)
        return [{"label": one.name, "uri": one.path, "type": one.type} for one in Agent.objects.order_by("pk")]

    def add(self, stored):
        while stored < self.editions:
            self.rng.seed(stored)
            new, goal = [], min(stored + BATCH, self.editions)
            while stored < goal:
                new.append(work := self.resource("work", self.work(), None))
                for _ in range(min(int(self.rng.paretovariate(2)), 60, goal - stored)):
                    stored += 1
                    new += self.edition_with_copies(work, f"{stored:07}")
            self.store(new)
            print(f"\rBuilding the catalogue: {stored:,} editions", end="", file=sys.stderr)
        print(file=sys.stderr)

    def add_work(self, title, editions):
        """Apart from its title it is always the same, so that two of different sizes can be compared."""
        self.rng.seed(0)
        incipit = {"text": "'4CDEF/8GABG''4C2C/", "clef": "G-2", "time_signature": "4/4"}
        work = self.resource("work", self.work() | {"preferred_title": title, "incipit": incipit}, None)
        new = [work]
        for number in range(editions):
            new += self.edition_with_copies(work, f"{editions}-{number}-")
        self.store(new)

    def edition_with_copies(self, work, barcode):
        edition = self.resource("instance", self.edition(), work)
        copies = range(self.rng.choice((1, 1, 1, 2)))
        return [edition, *(self.resource("item", self.copy(f"{barcode}{copy}"), edition) for copy in copies)]

    def store(self, new):
        from django.db import transaction

        from catalog.records.bulk import create_all

        with transaction.atomic():
            create_all(new, None)

    def resource(self, level, written, parent):
        from catalog.records.bulk import NewResource
        from catalog.schema.description import Description, Level
        from catalog.schema.headings import values_from_headings

        rows = {key: value for key, value in written.items() if value and key != "performers"}
        values = values_from_headings(rows, self.profile) | {key: written[key] for key in {"performers"} & set(written)}
        return NewResource.of(Description(Level(level), values), parent, self.profile, True)

    def often(self, share, value):
        return value if self.rng.random() < share else None

    def work(self):
        from catalog.music.performers import Performer, read_performers
        from catalog.schema.music_rows import performer_rows

        rng, terms, lineup = self.rng, self.terms, self.lineup()
        others = dict.fromkeys(terms["medium"]() for _ in range(rng.randint(1, 6)))
        performers = self.often(0.8, read_performers(lineup)) or [
            Performer(one, rng.choice((1, 1, 2))) for one in others
        ]
        key, opus = self.often(0.5, terms["key"]()), self.often(0.4, f"op. {rng.randint(1, 150)}")
        serial = self.often(0.25, f"no. {rng.randint(1, 20)}")
        generic = self.often(0.55, ", ".join(filter(None, [self.form(), lineup, serial, opus, key])))
        return {
            "preferred_title": generic or self.pick("245a"),
            "variant_title": self.often(0.1, self.pick("245a")),
            "contribution": {"agent": self.name(), "role": "composer"},
            "performers": performer_rows(performers),
            **{"key": key, "opus_number": opus, "serial_number": serial},
            "thematic_number": self.often(0.15, f"{rng.choice(('K.', 'BWV', 'D.'))} {rng.randint(1, 620)}"),
            "genre": list({terms["genre"](): None for _ in range(2)}),
            "subject": [terms["subject"](), self.subject()],
            "language": self.often(0.5, terms["language"]()),
            "difficulty": self.often(0.3, terms["difficulty"]()),
            "audience": self.often(0.2, terms["audience"]()),
        }

    def edition(self):
        rng, terms = self.rng, self.terms
        year = str(2025 - min(int(rng.expovariate(1 / 60)), 480))
        imprint = {"text": self.publisher(), "place_text": self.place(), "place": terms["place"](), "date": year}
        return {
            "main_title": self.pick("245a"),
            "responsibility": self.pick("245c"),
            "contribution": [{"agent": self.name(), "role": terms["role"]()} for _ in range(rng.randint(0, 2))],
            "publication": imprint,
            "series": self.often(0.35, self.series()),
            "extent": f"1 score ({rng.randint(2, 400)} pages)",
            "music_format": terms["music_format"](),
            "notation": terms["notation"](),
            "plate_number": self.often(0.6, f"{imprint['text'][0]}. {rng.randint(1, 40_000)}"),
            "note": [self.pick("500a") for _ in range(rng.randint(0, 2))],
            "contents": self.often(0.08, self.pick("505a").split(" -- ")),
            "electronic_location": self.often(0.05, f"https://library.example/scans/{rng.randint(1, 10**6)}"),
        }

    def copy(self, barcode):
        rng = self.rng
        return {
            "barcode": barcode,
            "shelf_mark": f"M{rng.randint(1, 2199)} .{rng.choice('BCDHMST')}{rng.randint(1, 99)}",
            "location": rng.choice(("Reading room", "Open shelves", "Open shelves", "Closed stacks", "Annexe")),
            "collection": self.often(0.3, f"Collection {rng.randint(1, 25)}"),
            "availability": self.terms["availability"](),
        }
