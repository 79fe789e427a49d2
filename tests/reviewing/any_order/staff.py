"""A member of staff at a browser. All that they type is a word that nobody has typed before, so it can be traced."""

import re
from itertools import product
from string import ascii_lowercase

from django.core.files.uploadedfile import SimpleUploadedFile
from lxml import html

from catalog.importing.models import Import
from catalog.records.record import with_revisions
from catalog.schema.description import fingerprint
from tests.jobs.working import do_due_jobs


def new_words():
    return (f"zyx{first}{second}{third}q" for first, second, third in product(ascii_lowercase, repeat=3))


def words_in(text):
    return set(re.findall(r"zyx[a-z]{3}q", text.lower()))


class Person:
    def __init__(self, name, client):
        self.name, self.client = name, client
        # What the last page that followed a button had to say.
        self.said = ""

    def __repr__(self):
        return self.name

    def look(self, address):
        answer = self.client.get(address, follow=True)
        assert answer.status_code < 500, address
        return answer

    def send(self, address, **form):
        """Whether it was done, without opening the page that follows."""
        answer = self.client.post(address, form)
        self.client.cookies.pop("messages", None)
        return answer.status_code == 302

    def press(self, address, **form):
        """Whether it was done. The page that follows is opened, and must not fail either."""
        answer = self.client.post(address, form, follow=True)
        assert answer.status_code < 500, address
        self.said = " ".join(
            html.fromstring(answer.text).xpath(
                "//main/p[contains(@class, 'notice') or not(@class)][not(@hidden)]/text()"
            )
        )
        return answer.status_code == 200 and 'class="notice error" role="status"' not in answer.text

    def type(self, resource, key, boxes, query="", **more):
        """One row of one field, or none. Gives the editor's answer, unless it was refused."""
        stored = with_revisions().get(pk=resource.pk).draft.rows(key)
        form = {"field": key, f"{key}.base": fingerprint(stored), f"{key}.rows": 0}
        form |= {f"{key}.0.{part}": text for part, text in boxes.items()}
        address = f"/records/{resource.identifier}/save/{query}"
        answer = self.client.post(address, form | more, headers={"HX-Request": "true"})
        assert answer.status_code in (200, 422), address
        return answer.json() if answer.status_code == 200 else None

    def bring(self, text, publish):
        """Uploads a file and imports it. The worker's jobs are done in between."""
        assert self.press("/imports/", file=SimpleUploadedFile("scores.mrk", text.encode()))
        run = Import.objects.latest("pk")
        do_due_jobs()
        assert self.press(f"/imports/{run.pk}/start/", **{"publish": ""} if publish else {})
        self.finish(run)

    def finish(self, run):
        do_due_jobs()
        run.refresh_from_db()
        assert not run.job.error
        self.look(run.get_absolute_url())
