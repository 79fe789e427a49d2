from django.db import connection
from django.test.utils import CaptureQueriesContext

from catalog.matching import deciding
from tests.making import change, make_record
from tests.merging.helpers import fresh, published, state, work


def test_a_merge_makes_no_more_queries_for_more_editions(supervisor, worker_away):
    def queries_with(editions):
        kept, other = work("Nonet").work, work("Nonetto").work
        for _ in range(editions):
            make_record(under=other, published=True)
        with CaptureQueriesContext(connection) as queries:
            deciding.undo(deciding.merge(kept, other, supervisor), supervisor)
        return len(queries)

    assert queries_with(1) >= queries_with(6)


def test_a_moved_edition_keeps_its_draft_apart_from_what_is_published(supervisor):
    kept, other = work("Nonet").work, work("Nonetto")
    edited = make_record(under=other.work, published=True).instance
    change(edited, supervisor, main_title="Unseen")
    unpublished, before = make_record(under=other.work).instance, state()
    done = deciding.merge(kept, other.work, supervisor)
    moved = [fresh(one) for one in (other.instance, edited, unpublished)]
    assert [(one.parent, one.working.parent) for one in moved] == [(kept, kept)] * 3
    assert [one.published and one.published.parent for one in moved] == [kept, kept, None]
    assert [one.has_draft for one in moved] == [False, True, True]
    assert (published(edited).first("main_title"), moved[1].draft.first("main_title")) == ("Twelve studies", "Unseen")
    deciding.undo(done, supervisor)
    assert state() == before
