from django.apps import AppConfig

from catalog.records.signals import draft_typed, records_changed


class ReviewConfig(AppConfig):
    name = "catalog.review"

    def ready(self) -> None:
        from catalog.review.cycle import end_reviews, end_reviews_after_typing

        records_changed.connect(end_reviews)
        draft_typed.connect(end_reviews_after_typing)
