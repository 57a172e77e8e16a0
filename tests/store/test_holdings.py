from kunyedesk.cataloguing.shelf.shelf_mark import shelf_mark_of
from kunyedesk.store.catalogue import Catalogue
from kunyedesk.store.checking import checker_for, release
from kunyedesk.store.holdings import CatalogueHoldings
from kunyedesk.store.home import Home
from kunyedesk.store.settings import Settings
from tests.support import record

ISBN = "9789754033816"
SHORT = record(r"=020  \\$a975-403-381-1 (Takım)", r"=050  \\$aQL618$bB355 2008", "=245  10$aBalıklar /$cL. Bat.")
BOTH = record(r"=020  \\$a9754033811", rf"=020  \\$a{ISBN}")
NEITHER = record(rf"=020  \\$a9754033812$z{ISBN}")


def test_a_record_is_found_once_by_either_length_of_a_valid_isbn():
    holdings = CatalogueHoldings(Catalogue([SHORT, NEITHER, BOTH]))
    assert holdings.with_isbn(ISBN) == (0, 2)
    assert holdings.with_shelf_mark(shelf_mark_of(SHORT)) == (0,)
    assert holdings.with_shelf_mark("") == ()
    assert holdings.title_of(0) == "Balıklar"


def test_the_index_follows_edits_deletions_and_undo():
    catalogue = Catalogue()
    holdings = CatalogueHoldings(catalogue)
    catalogue.add([SHORT, NEITHER])
    assert holdings.with_isbn(ISBN) == (0,)
    catalogue.update({0: None, 1: BOTH})
    assert (holdings.with_isbn(ISBN), holdings.with_shelf_mark(shelf_mark_of(SHORT))) == ((1,), ())
    catalogue.undo()
    assert (holdings.with_isbn(ISBN), holdings.with_shelf_mark(shelf_mark_of(SHORT))) == ((0,), (0,))


def test_the_checker_goes_by_the_settings(home):
    def context(profile=None, **settings):
        return checker_for(Settings(**settings), Home(home), Catalogue(), profile).context

    assert context(library_code="TR-1").library_code == "TR-1"
    assert context("rda").profile.name == "rda"
    assert checker_for(Settings(profile="gone"), Home(home), Catalogue()).context.profile.name == "house"


def test_a_released_checker_no_longer_watches(home):
    catalogue = Catalogue()
    checker = checker_for(Settings(), Home(home), catalogue)
    assert checker.context.holdings.with_isbn(ISBN) == ()
    release(checker)
    catalogue.add([BOTH])
    assert checker.context.holdings.with_isbn(ISBN) == ()
