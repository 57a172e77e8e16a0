"""A record that follows the manual, as a profile that follows the standard would have it.

Only the manual's departures are undone. A record's faults stay for the checks to name.
"""

from kunyedesk.marc.record import Record
from kunyedesk.rules.base import Case, Context
from kunyedesk.rules.dismissals import without_dismissals
from kunyedesk.rules.scope import is_bibliographic
from kunyedesk.rules.standard import headings, numbers, rda, rda_words, series, titles

STANDARDS = ("marc21", "rda")


def standardised(record: Record, context: Context) -> Record:
    """The record in the style of the context's profile."""
    if not is_bibliographic(record):
        return record
    style = context.profile.style
    is_rda = not style.abbreviated_extent
    relates = not rda.is_declared(record)  # an RDA cataloguer has already chosen the entries and their terms
    steps = (
        (style.qualifier_in_q, numbers.qualifiers_apart),
        (style.issn_hyphen, numbers.hyphenated_issns),
        (style.cutter_period, numbers.standard_shelf_marks),
        (not style.series_in_440, series.statements_and_entries),
        (is_rda, rda.declared),
        (is_rda, rda.without_medium),
        (is_rda, rda.publication),
        (is_rda, rda_words.spelled_out),
        (is_rda, rda.with_types),
        (not style.rule_of_three and relates, rda.first_author_entered),
        (style.relator_terms and relates, rda.with_relators),
        (not style.house_name_indicators, headings.name_indicators),
        (True, headings.subject_sources),
        (True, titles.original_titles),
        (True, titles.enhanced_contents),
        (style.true_nonfiling, titles.true_counts),
        (style.title_indicator_follows_entry, titles.title_entry),
    )
    case = Case(without_dismissals(record), context)
    for is_wanted, step in steps:
        if is_wanted:
            case = case.of(step(case))
    return case.record
