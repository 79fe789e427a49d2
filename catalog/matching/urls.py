from django.urls import path

from catalog.matching import split_views, views

app_name = "matching"
urlpatterns = [
    path("matches/", views.queue, name="queue"),
    path("matches/apart/", views.apart, name="apart"),
    path("matches/<slug:identifier>/", views.find, name="find"),
    path("matches/<slug:identifier>/<slug:other>/", views.pair, name="pair"),
    path("merges/", views.log, name="log"),
    path("merges/<int:number>/", views.merge_or_split, name="merge_or_split"),
    path("split/<slug:identifier>/", split_views.split, name="split"),
]
