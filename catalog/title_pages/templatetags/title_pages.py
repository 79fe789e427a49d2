"""How the pages of the editor and of review, which stand below this app, reach a title page."""

from django import template

from catalog.accounts.models import User
from catalog.pictures.files import MOST_MEGABYTES
from catalog.title_pages import keeping, receiving
from catalog.title_pages.models import TitlePage

register = template.Library()
register.simple_tag(keeping.title_page_of)


@register.simple_tag
def unchecked_pages(user: User) -> list[TitlePage]:
    return list(TitlePage.objects.filter(author=user, pile=None, resource=None).order_by("-pk")[:10])


@register.simple_tag
def picture_limit() -> dict[str, object]:
    return {"megabytes": MOST_MEGABYTES, "refusal": receiving.too_large()}
