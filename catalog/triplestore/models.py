from typing import Any

from django.db import models


class Store(models.Model):
    """A Graph Store endpoint that has been pushed to."""

    url = models.CharField(max_length=500, unique=True)
    # While the server keeps it up to date, the worker marks the graphs of changed records as due.
    is_followed = models.BooleanField(default=False)
    # All that shapes every graph: the base, the profile and Partbook's version.
    compared_under = models.CharField(max_length=300, blank=True)
    compared_at = models.DateTimeField(null=True)
    sent_at = models.DateTimeField(null=True)
    failure = models.TextField(blank=True)

    def __str__(self) -> str:
        return self.url

    def note(self, **changes: Any) -> None:
        Store.objects.filter(pk=self.pk).update(**changes)
        self.refresh_from_db()


class GraphQuerySet(models.QuerySet["Graph"]):
    def due(self) -> GraphQuerySet:
        return self.filter(due_since__isnull=False)


class Graph(models.Model):
    """A named graph that a store has, or may have. The row is written first, so a crash never orphans a graph."""

    store = models.ForeignKey(Store, models.CASCADE, related_name="graphs")
    name = models.CharField(max_length=300)
    # Its resource's number.
    number = models.BigIntegerField()
    digest = models.CharField(max_length=32, blank=True)
    # The resources that it named when it was sent. Their graphs hold the other end of each link.
    mentions = models.JSONField(default=list)
    due_since = models.DateTimeField(null=True)
    # New each time that it is found due, so that a push which read it earlier leaves it so.
    nonce = models.CharField(max_length=32, blank=True)

    objects = GraphQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["store", "number", "name"], name="graph_once")]
        indexes = [models.Index(fields=["store", "id"], condition=models.Q(due_since__isnull=False), name="graph_due")]

    def __str__(self) -> str:
        return self.name
