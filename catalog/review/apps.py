from django.apps import AppConfig


class ReviewConfig(AppConfig):
    name = "catalog.review"

    def ready(self) -> None:
        from catalog.records.signals import records_changed
        from catalog.review.cycle import end_reviews

        records_changed.connect(end_reviews)
