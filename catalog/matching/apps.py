from django.apps import AppConfig
from django.db.models.signals import post_save


class MatchingConfig(AppConfig):
    name = "catalog.matching"

    def ready(self) -> None:
        from catalog.matching.stored import follow_agent

        post_save.connect(follow_agent, "records.Agent")
