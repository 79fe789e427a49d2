"""Stands in for the worker's process in the tests that run in this one. The work itself is the real code's."""

from django.db import connection, transaction

from catalog.records import followers
from catalog.records.models import PendingChange


class PromptWorker:
    def __init__(self, insert_rows):
        self.insert_rows, self.is_away = insert_rows, False

    def note(self, model, columns, rows):
        self.insert_rows(model, columns, rows)
        is_left_over = any(row[columns.index("follower")] for row in rows)
        if self.is_away or is_left_over or not rows:
            return
        if any(block._from_testcase for block in connection.atomic_blocks):
            # Such a test never commits.
            while changes := followers.next_batch(PendingChange.objects.due()):
                followers.follow_batch(changes)
        else:
            transaction.on_commit(followers.catch_up)
