"""The checker that a library's settings and word lists make for a catalogue."""

from kunyedesk.cataloguing.profiles import PROFILES, profile_named
from kunyedesk.cataloguing.wordlists import WordLists
from kunyedesk.rules.base import Context
from kunyedesk.rules.book import SECTIONS
from kunyedesk.rules.checker import Checker
from kunyedesk.store.catalogue import Catalogue
from kunyedesk.store.holdings import CatalogueHoldings
from kunyedesk.store.home import Home
from kunyedesk.store.settings import Settings


def checker_for(settings: Settings, home: Home, catalogue: Catalogue, profile: str | None = None) -> Checker:
    name = profile or settings.profile
    context = Context(
        profile_named(name if name in PROFILES else Settings.profile),
        WordLists(home.word_lists),
        CatalogueHoldings(catalogue),
        settings.library_code.strip(),
    )
    return Checker(SECTIONS, context, settings.rule_levels)


def release(checker: Checker) -> None:
    """For a checker that gives way to another while its catalogue stays open."""
    if isinstance(holdings := checker.context.holdings, CatalogueHoldings):
        holdings.release()
