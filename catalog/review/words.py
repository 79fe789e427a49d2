"""What a supervisor has typed on the review page outlasts a refusal of their decision."""

from catalog.accounts.access import StaffRequest
from catalog.records.record import Record
from catalog.review.comments import add_comment

_REPLIES = "review_replies"


def keep_words(request: StaffRequest, record: Record) -> None:
    """A comment that was typed but not added is added now, and the message is held until a decision carries it."""
    if reply := request.POST.get("reply", ""):
        request.session[_REPLIES] = request.session.get(_REPLIES, {}) | {record.main_resource.identifier: reply}
    else:
        forget_reply(request, record)
    resources = {resource.identifier: resource for resource in record.resources}
    for name, texts in request.POST.lists():
        identifier, _dot, key = name.removeprefix("comment.").partition(".")
        if name.startswith("comment.") and identifier in resources:
            for text in filter(str.strip, texts):
                add_comment(resources[identifier], key, text, request.user)


def kept_reply(request: StaffRequest, record: Record) -> str:
    return str(request.session.get(_REPLIES, {}).get(record.main_resource.identifier, ""))


def forget_reply(request: StaffRequest, record: Record) -> None:
    replies = request.session.get(_REPLIES, {})
    if replies.pop(record.main_resource.identifier, None):
        request.session[_REPLIES] = replies
