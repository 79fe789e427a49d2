import pytest
from django.utils import timezone

from catalog.importing import running
from catalog.importing.models import Import
from catalog.importing.undoing import ask_to_undo, undo
from catalog.matching.models import Match
from catalog.records.models import Agent, Resource
from tests.importing.samples import records, score
from tests.making import change

OPERA = "Le Bal masqué, opéra"


def subject(text):
    return f"=650  \\4$a{text}"


def works():
    return list(Resource.objects.live().filter(level="work").order_by("pk"))


def undone(run, user):
    ask_to_undo(run, user)
    undo(run, lambda share: None)


def targets(work, key):
    return [row.ref("target").uri for row in work.draft.rows(key)]


def test_sure_matches_share_a_work_that_has_all_their_values(bring):
    uniform = "=240  10$aBal masqué"
    bring(score(1, OPERA, subject("Masks")) + score(2, f"{OPERA} comique", uniform, subject("Balls")), publish=True)
    first, second = records()
    assert first.work == second.work
    assert first.work.draft.texts("subject", "term") == ["Masks", "Balls"]
    assert first.work.title == "Bal masqué"
    assert Resource.objects.public().count() == 3


@pytest.mark.parametrize("publish", [False, True])
def test_a_later_file_joins_the_stored_work_and_its_undo_gives_that_back(bring, supervisor, publish):
    bring(score(1, OPERA, subject("Masks")), publish=publish)
    run = bring(score(2, OPERA, subject("Balls")), publish=publish)
    [work] = works()
    assert (work.children.count(), work.draft.texts("subject", "term")) == (2, ["Masks", "Balls"])
    assert Resource.objects.filter(has_draft=publish).count() == 0
    assert run.said.matching["joined"] == 1
    undone(run, supervisor)
    [only] = records()
    assert (only.work.draft.texts("subject", "term"), only.work.has_draft) == (["Masks"], not publish)


def test_an_import_does_not_publish_a_persons_draft_of_the_work(bring, cataloguer):
    bring(score(1, OPERA), publish=True)
    change(works()[0], cataloguer, history="Not checked yet")
    bring(score(2, OPERA, subject("Balls")), publish=True)
    assert records()[1].instance.is_public
    assert "history" not in works()[0].published.values


def test_undoing_the_earlier_file_leaves_only_the_work_that_the_later_needs(bring, supervisor):
    first, second = bring(score(1, OPERA)), bring(score(2, f"{OPERA} comique", subject("Balls")))
    undone(first, supervisor)
    assert [str(one) for one in records()] == [f"{OPERA} comique"]
    undone(second, supervisor)
    assert not Resource.objects.live().exists()


def test_importing_again_changes_nothing(bring):
    text = score(1, OPERA) + score(2, OPERA) + score(3, "Air du Bal masqué")
    bring(text)
    before = list(Resource.objects.values_list("pk", "version"))
    assert bring(text).said.counts == {"unchanged": 3}
    assert list(Resource.objects.values_list("pk", "version")) == before


def test_a_correction_takes_nothing_from_a_shared_work_and_keeps_the_links(bring):
    bring(score(1, OPERA, subject("Masks")) + score(2, OPERA, subject("Balls")) + score(3, "Air du Bal masqué"))
    bring(score(2, OPERA, subject("Dances")) + score(3, "Air du Bal masqué", subject("Songs")))
    opera, air = works()
    assert opera.draft.texts("subject", "term") == ["Masks", "Balls", "Dances"]
    assert (targets(air, "part_of"), air.draft.texts("subject", "term")) == ([opera.path], ["Songs"])


def test_a_correction_that_no_longer_fits_its_work_is_reported(bring):
    bring(score(1, "Sonata op. 5 no. 1") + score(2, "Sonata op. 5 no. 1"))
    [remark] = bring(score(2, "Sonata op. 5 no. 2")).said.remarks
    assert "no longer agrees" in remark


def test_an_interrupted_import_still_shares_its_works(bring, monkeypatch):
    monkeypatch.setattr(running, "BATCH", 1)
    text, run = score(1, "Air du Bal masqué") + score(2, OPERA) + score(3, OPERA), Import(state=Import.State.RUNNING)

    def stop(share):
        if share > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        bring(text, run=run, tell=stop)
    bring(text, run=run)
    air, first, second = records()
    assert first.work == second.work
    assert targets(air.work, "part_of") == [first.work.path]


def test_a_likely_match_is_queued_with_its_reason(bring):
    bring(score(1, "Acante et Céphise"))
    bring(score(2, "Achante et Céphise"))
    [match] = Match.objects.waiting()
    assert [match.first, match.second] == [work.pk for work in works()]
    assert (match.reason, set(match.detail.split(" ≈ "))) == ("title", {"Acante et Céphise", "Achante et Céphise"})


def test_not_the_same_is_not_asked_again(bring):
    bring(score(1, "Acante et Céphise") + score(2, "Achante et Céphise"))
    Match.objects.update(decided_at=timezone.now())
    bring(score(3, "Achante et Céphise"))
    assert (len(works()), Match.objects.waiting().count()) == (2, 0)


def test_a_family_is_linked_to_its_original_whichever_comes_first(bring):
    bring(score(1, "Sonata for clarinet and piano, op. 120, arranged for viola and piano"))
    bring(score(2, "Sonata for clarinet and piano, op. 120"))
    bring(score(3, "Sonata op. 120, arranged for flute and piano"))
    viola, clarinet, flute = works()
    assert "viola" in viola.draft.texts("performers", "medium")
    assert (targets(clarinet, "original_version_of"), targets(flute, "arrangement_of")) == (
        [viola.path],
        [clarinet.path],
    )


def test_books_and_translations_are_linked_works(bring):
    translation = score(4, "Der Maskenball", "=765  0\\$tLe Bal masqué")
    bring(score(1, "Motets, book 5") + score(2, "Motets, book 6") + score(3, OPERA) + translation)
    fifth, sixth, opera, german = (one.work for one in records())
    assert targets(sixth, "related") == [fifth.path]
    assert [row.text("relation") for row in german.draft.rows("related") if row.ref("target").uri == opera.path] == [
        "derivativeOf"
    ]


def test_each_piece_of_an_anthology_keeps_its_composer(bring):
    bach, ravel = "Bach, Johann Sebastian,$d1685-1750", "Ravel, Maurice,$d1875-1937"
    pieces = [f"=700  12$a{bach}.$tSuites,$nBWV 1007,$rG major", f"=700  12$a{ravel}.$tPavane pour une infante défunte"]
    anthology = score(1, "Suite BWV 1007 in G major ; Pavane pour une infante défunte", *pieces, composer=bach)
    bring(
        anthology
        + score(2, "Suite BWV 1007", composer=bach)
        + score(3, "Pavane pour une infante défunte", composer=ravel)
    )
    collection, suite, pavane = (one.work for one in records())
    assert targets(collection, "has_part") == [suite.path, pavane.path]
    assert [work.byline[:5] for work in (suite, pavane)] == ["Bach,", "Ravel"]
    assert not pavane.draft.rows("key") + collection.draft.rows("key")


def test_the_forms_of_a_name_become_one_agent(bring, supervisor):
    first = bring(score(1, "Снегурочка", composer="Чайковский, Пётр Ильич,$d1840-1893"))
    second = bring(score(2, "Snegurochka", composer="Tchaikovsky, Peter Ilich,$d1840-1893"))
    [agent] = Agent.objects.all()
    assert (agent.variants, len(works())) == (["Tchaikovsky, Peter Ilich, 1840-1893"], 1)
    undone(second, supervisor)
    assert Agent.objects.get().variants == []
    undone(first, supervisor)
    assert not Agent.objects.live().exists()


def test_conflicting_years_make_two_agents_and_a_doubt_is_queued(bring):
    names = ["Strauss, Johann,$d1804-1849", "Strauss, Johann,$d1825-1899", "Lanner, Joseph", "Lanner"]
    bring("".join(score(at, "Annen-Polka", composer=name) for at, name in enumerate(names)))
    assert (Agent.objects.count(), len(works())) == (4, 4)
    assert sorted(Match.objects.values_list("kind", flat=True)) == ["agent", "work"]


def test_an_authority_record_ties_unlike_names_together(bring):
    bring("=LDR  00000nz  a2200000n  4500\n=001  a1\n=100  1\\$aLasso, Orlando di\n=400  1\\$aLassus, Roland de\n\n")
    bring(score(1, "Susanne un jour", composer="Lassus, Roland de"))
    assert [agent.name for agent in Agent.objects.all()] == [works()[0].byline] == ["Lasso, Orlando di"]


def test_the_preview_shows_both_counts_and_stores_nothing(bring):
    said = bring(score(1, OPERA) + score(2, f"{OPERA} comique") + score(3, "Air du Bal masqué"), dry_run=True).said
    assert said.matching == {"families": 1, "oclc": 3, "joined": 1, "likely": 0}
    assert not Resource.objects.exists()
    assert not Agent.objects.exists()
