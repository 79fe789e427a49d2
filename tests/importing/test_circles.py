from catalog.records.models import Reference

EACH_OF_THE_OTHER = """@prefix bf: <http://id.loc.gov/ontologies/bibframe/> .
@prefix : <http://other.example/works/> .
:w1 a bf:Work; bf:title [a bf:Title; bf:mainTitle "Alpha"]; bf:arrangementOf :w2 .
:w2 a bf:Work; bf:title [a bf:Title; bf:mainTitle "Beta"]; bf:arrangementOf :w1 .
"""


def test_a_link_that_would_close_a_circle_is_reported_and_not_made(bring):
    run = bring(EACH_OF_THE_OTHER, publish=True)
    assert Reference.objects.filter(key="arrangement_of", uri__startswith="works/", published=True).count() == 1
    assert "would lead in a circle" in str(vars(run.said))
