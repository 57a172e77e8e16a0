"""Inputs whose values are picked from a list by their first letters."""

from kunyedesk.marc.codes import language_code, languages
from kunyedesk.messages import Translator
from kunyedesk.turkish import fold

_LANGUAGES = "languages"


def suggestions(picks: str, typed: str, say: Translator) -> list[str]:
    """The list's entries that start with what was typed."""
    return [say(languages()[code]) for code in _languages_like(typed)] if picks == _LANGUAGES else []


def shown(picks: str, value: str, say: Translator) -> str:
    """A stored value as its input shows it: a language by its name."""
    return say(languages()[value]) if picks == _LANGUAGES and value in languages() else value


def stored(picks: str, typed: str) -> str:
    """What the record holds for a typed text: a language's code, from the first letters on."""
    return next(iter(_languages_like(typed)), typed) if picks == _LANGUAGES and typed.strip() else typed


def _languages_like(typed: str) -> list[str]:
    start = fold(typed).strip()
    exact = language_code(typed)
    starting = [code for code, label in languages().items() if any(fold(name).startswith(start) for name in label)]
    return list(dict.fromkeys([exact, *starting] if exact else starting))
