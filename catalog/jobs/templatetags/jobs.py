"""What any page needs in order to show a job."""

from django import template

from catalog.accounts.models import User
from catalog.jobs.kinds import JobKind, kind_of
from catalog.jobs.models import Worker

register = template.Library()
register.filter("kind", kind_of)


@register.filter
def is_managed_by(kind: JobKind, user: User) -> bool:
    return kind.is_managed_by(user)


@register.filter
def is_open_to(kind: JobKind, user: User) -> bool:
    return kind.is_open_to(user)


@register.simple_tag
def has_worker() -> bool:
    return Worker.objects.alive().exists()
