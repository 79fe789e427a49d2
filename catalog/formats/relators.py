"""The words and abbreviations by which cataloguers say what someone did, as MARC relator codes."""

import re

from catalog.music.text import fold

# Beside the headings and variants of the list of roles. "comp." is not here: it is a composer or a compiler.
_WORDS = {
    "cmp": "Komp., Komponistin, KomponistIn, Musik, compos., compositrice, musique, musica, compositor, compositora, "
    "composed by, music, комп., муз., συνθ.",
    "arr": "Bearb., Bearbeiterin, Bearbeitung, Arr., Arrangeurin, Arrangement, arrang., arrangeuse, arrangiatrice, "
    "arrangiamento, orch., orchestrateur, orchestratore, orquestador, harm., harmonisateur, armonizador, "
    "armonizzatore, elaboratore, riduttore, arreglo, arreglos, arreglador, arranjador, "
    "аранж., обраб., перелож., διασκ.",
    "edt": "Hrsg., Hg., Hrsg. v., Hrsg. von, Herausgeberin, ed., eds., edit., editors, joint ed., joint editor, "
    "éd. scientifique, éd. sci., éditeur scientifique, éditrice scientifique, éditeur intellectuel, "
    "directeur de publication, rev., revisor, revisora, revisione, cur., curatore, curatrice, a cura di, "
    "ed. lit., editor literario, editora literaria, ред., επιμ.",
    "lyr": "Textdichterin, Textverfasser, Textverf., Liedtexter, Texter, parolière, paroles, paroliera, letr., let., "
    "letra, lyrics, words, στιχ.",
    "lbt": "Librettistin, libr., libretto, livret, libreto, либр.",
    "aut": "Verf., Verfasserin, Autorin, autrice, autora, auteur du texte, autore del testo, autor del texto, "
    "joint author, auth., coaut., coautor, авт., συγγρ.",
    "trl": "Übers., Übersetzerin, tr., trans., transl., trad., traductrice, traduttrice, traductora, tradutor, "
    "пер., μτφ., μτφρ., μετάφρ.",
    "com": "Zusammenstellender, Zusammenstellende, Zsstellung, compil., compilatrice, compiladora, recop., "
    "recopilador, recopiladora, sel., сост.",
    "trc": "transcr., transcripteur, trascr., trascrittore, transcriptor",
    "adp": "adapt., adaptor, adaptateur, adattatore, adaptador",
    "ill": "Ill., Illustratorin, illus., illustr., illustratrice, il., ilustr., ilustradora, ил., εικ.",
    "wpr": "Vorw., Vorwort, Verfasser eines Vorworts, Verfasser eines Geleitwortes, préf., préfacier, prefatore, "
    "pról., prologuista, предисл.",
    "win": "Einl., Einleitung, Verfasser einer Einleitung, introd., introduction, introduzione, introducción",
    "ctb": "Mitarb., Mitwirkender, Mitwirkende, collab., collaborateur, collaboratore, colab., colaborador",
    "pbl": "Verl., Verleger, pub., publ., éditeur commercial, ed. com., изд.",
    "prt": "impr., imp., printers, tip., tipografo",
    "egr": "engr., grav., inc., grab.",
    "ltg": "Lithograf, Lithograph, lith., lithographe, lit., litogr., litografo",
    "mcp": "Kopistin, Notenschreiber, cop., copist",
    "dte": "Widmungsempfänger, Widmungsempfängerin, Widmungsträgerin, dedicataria",
    "fmo": "Vorbes., Vorbesitzerin, früherer Eigentümer, possessore precedente, ant. pos., antiguo poseedor",
    "prf": "Interpr., Interpret, Interpretin, Ausführender, Ausführende, perf., int., esecutore",
    "cnd": "Dirigentin, cond., direttore d'orchestra, director de orquesta",
    "sng": "Sänger, Sängerin, chanteur, chanteuse, cantante",
    "itr": "Instrumentalmusiker, Instrumentalmusikerin, instrumentiste, strumentista, instrumentista",
}
_CODES = {fold(word): code for code, words in _WORDS.items() for word in words.split(", ")}
_BETWEEN = re.compile(r"\s*[,;/&]\s*|\s+(?:and|und|u\.|et|e|y|и|και)\s+")


def relator_code(words: str) -> str:
    """Some look like another role's code: "rev." is a reviser, and "cur." an editor."""
    return _CODES.get(fold(words), "")


def each_relator(words: str) -> list[str]:
    """Hrsg. u. Bearb. is two."""
    return [piece for piece in _BETWEEN.split(words) if piece.strip(". ")]
