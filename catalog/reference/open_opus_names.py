"""Open Opus's composers whom libraries call otherwise, or whose years it has wrong. The table is model-written."""

# By Open Opus's name: a heading, and then other forms.
NAMES = {
    "Alessandro Marcello": ("Marcello, Alessandro, 1673-1747",),
    "Alexander Glazunov": ("Glazunov, Aleksandr Konstantinovich, 1865-1936", "Glazunov, Alexander"),
    "Alexander Scriabin": ("Scriabin, Alexander, 1872-1915", "Skriabin, Aleksandr Nikolaevich"),
    "Antonio Carlos Gomes": ("Gomes, Carlos, 1836-1896", "Gomes, Antônio Carlos"),
    "Camargo Guarnieri": ("Guarnieri, Camargo, 1907-1993", "Camargo Guarnieri, Mozart"),
    "Carlo Gesualdo": ("Gesualdo, Carlo, -1613",),
    "Franz Joseph Haydn": ("Haydn, Joseph, 1732-1809", "Haydn, Franz Joseph", "Haydn, Josef"),
    "Felix Mendelssohn": ("Mendelssohn-Bartholdy, Felix, 1809-1847", "Mendelssohn, Felix"),
    "George Enescu": ("Enesco, Georges, 1881-1955", "Enescu, George"),
    "George Frideric Handel": ("Handel, George Frideric, 1685-1759", "Händel, Georg Friedrich"),
    "Guillaume de Machaut": ("Machaut, Guillaume de, -1377", "Guillaume, de Machaut"),
    "Guillaume Dufay": ("Dufay, Guillaume, -1474",),
    "Jacob Obrecht": ("Obrecht, Jacob, -1505",),
    "Johannes Ockeghem": ("Ockeghem, Johannes, -1497",),
    "Joly Braga Santos": ("Santos, Joly Braga, 1924-1988", "Braga Santos, Joly"),
    "Josquin Des Prez": ("Josquin, des Prez, -1521", "Des Prez, Josquin", "Prez, Josquin"),
    "Marc-Antoine Charpentier": ("Charpentier, Marc-Antoine, 1643-1704",),
    "Nikolai Rimsky-Korsakov": ("Rimsky-Korsakov, Nikolay, 1844-1908", "Rimsky-Korsakov, Nikolai"),
    "Orlande de Lassus": ("Lasso, Orlando di, 1532-1594", "Lassus, Orlande de"),
    "Pyotr Ilyich Tchaikovsky": ("Tchaikovsky, Peter Ilich, 1840-1893", "Tchaikovsky, Pyotr Ilyich"),
    "Ralph Vaughan Williams": ("Vaughan Williams, Ralph, 1872-1958", "Ralph Vaughan Williams"),
    "Vincent d'Indy": ("Indy, Vincent d', 1851-1931", "D'Indy, Vincent"),
}
FORMS_BY_HEADING = {forms[0]: forms for forms in NAMES.values()}
