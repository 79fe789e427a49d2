from django.urls import path

from catalog.administration import job_views

app_name = "jobs"
urlpatterns = [
    path("jobs/", job_views.jobs, name="jobs"),
    path("jobs/<int:number>/", job_views.job, name="job"),
    path("jobs/<int:number>/cancel/", job_views.cancel, name="cancel"),
    path("jobs/<int:number>/retry/", job_views.retry, name="retry"),
]
