from django.urls import path

from catalog.exporting import views

app_name = "exporting"
urlpatterns = [
    path("export/", views.export_page, name="export"),
    path("export/catalogue/", views.whole_catalogue, name="catalogue"),
    path("export/draft/<slug:identifier>/", views.draft_record, name="draft"),
    path("export/published/<slug:identifier>/", views.published_record, name="published"),
    path("profile/shapes.ttl", views.shapes, name="shapes"),
    path("profile/dctap.csv", views.tabular_profile, name="dctap"),
]
