"""Model-labelled titles in Czech, Polish, Hungarian, Dutch and Portuguese."""

import pytest

from catalog.music.performers import read_performers
from catalog.music.proposals import Kind, Name
from catalog.music.titles import read_title

PREFERRED_TITLES = {
    "Smyčcový kvartet čís. 12 F dur": "Quartets, violins (2), viola, cello, no. 12, F major",
    "Sonáta pro housle a klavír, op. 57": "Sonatas, violin, piano, op. 57",
    "Koncert h moll pro violoncello a orchestr": "Concertos, cello, orchestra, B minor",
    "Druhá symfonie B dur": "Symphonies, no. 2, B♭ major",
    "Sonata d-moll na skrzypce i fortepian op. 9": "Sonatas, violin, piano, op. 9, D minor",
    "SONATA NA SKRZYPCE I FORTEPIAN": "Sonatas, violin, piano",
    "Kwartet smyczkowy nr 2": "Quartets, violins (2), viola, cello, no. 2",
    "Polonez As-dur op. 53 na fortepian": "Polonaises, piano, op. 53, A♭ major",
    "Szonáta hegedűre és zongorára": "Sonatas, violin, piano",
    "4. Vonósnégyes": "Quartets, violins (2), viola, cello, no. 4",
    "Esz-dúr szimfónia": "Symphonies, E♭ major",
    "Sonate in Bes groot voor fluit en piano": "Sonatas, flute, piano, B♭ major",
    "Tweede Strijkkwartet": "Quartets, violins (2), viola, cello, no. 2",
    "Symfonie in b kleine terts": "Symphonies, B minor",
    "Sonata em lá menor para violoncelo e piano": "Sonatas, cello, piano, A minor",
    "Quarteto de cordas nº 5": "Quartets, violins (2), viola, cello, no. 5",
    # The short words of these languages leave the others alone.
    "Études op. 10 en 2 cahiers": "Etudes, op. 10",
    "Quatre sonates en quatuor": "Quatre sonates en quatuor",
    "Sonate Es-Dur für Klavier": "Sonatas, piano, E♭ major",
}
PERFORMERS = {
    "pro smíšený sbor a varhany": ["mixed chorus", "organ"],
    "pro zpěv s průvodem klavíru": ["voice", "piano"],
    "na głos z fortepianem": ["voice", "piano"],
    "na flet, altówkę i harfę": ["flute", "viola", "harp"],
    "Zongorára": ["piano"],
    "vegyeskarra": ["mixed chorus"],
    "énekhangra és zenekarra": ["voice", "orchestra"],
    "voor gemengd koor": ["mixed chorus"],
    "voor twee violen en orgel": ["violin", "organ"],
    "para coro masculino e percussão": ["men's chorus", "percussion"],
    "Voix élevées": ["high voice"],
    "medium high voice": ["high voice"],
}
CREDITS = {
    "Písně\nupravil Jan Novák": ("Novák, Jan", "arranger"),
    "Pieśni\nsłowa Adam Mickiewicz": ("Mickiewicz, Adam", "lyricist"),
    "Liederen\nbewerkt door Jan Smit": ("Smit, Jan", "arranger"),
    "Canções\nrevisão de Paulo Silva": ("Silva, Paulo", "editor"),
}


@pytest.mark.parametrize("title", PREFERRED_TITLES)
def test_a_title_gives_its_preferred_title(title):
    assert read_title(title).preferred_title == PREFERRED_TITLES[title]


@pytest.mark.parametrize("words", PERFORMERS)
def test_performers_are_read_in_the_case_that_titles_use(words):
    assert [performer.term for performer in read_performers(words)] == PERFORMERS[words]


@pytest.mark.parametrize("page", CREDITS)
def test_a_credit_gives_a_name_and_its_role(page):
    names = read_title(page).values(Kind.NAME, Name)
    assert [(name.inverted, name.role) for name in names] == [CREDITS[page]]
