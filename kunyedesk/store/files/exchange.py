"""Files that come and go: every MARC format, and spreadsheets.

Write with `write_any(items, format_for_any(path), left_out=...)`. It takes what `formats.write` takes, which itself
refuses a spreadsheet, since a workbook cannot be made a record at a time.

A spreadsheet's problems are all in `Reading.problems`, and none in its items. They name row and column, and have no
record number. A lossy one means that a row, a sheet or a record's MARC text was not read.
"""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from pathlib import Path, PurePath

from kunyedesk.marc import formats
from kunyedesk.marc.formats import Format, Problem, Reading, Stored
from kunyedesk.marc.formats.mrk import to_text
from kunyedesk.marc.record import Record
from kunyedesk.messages import Message, UserError
from kunyedesk.rules.checker import Checker
from kunyedesk.sheets.drafts import drafts_of
from kunyedesk.sheets.entries import entries_of
from kunyedesk.sheets.files import CSV, SHEET_FORMATS, XLSX, is_spreadsheet, plans_for, write_sheet
from kunyedesk.store.catalogue import Catalogue
from kunyedesk.store.files.disk import read_file
from kunyedesk.store.knowledge.checking import checker_for
from kunyedesk.store.user.home import Home
from kunyedesk.store.user.settings import SettingsFile

__all__ = ["ANY_FORMATS", "format_for_any", "is_spreadsheet", "read_any", "write_any"]

ANY_FORMATS = (*formats.FORMATS, *SHEET_FORMATS)


def read_any(path: Path, encoding: str | None = None, checker: Checker | None = None) -> Reading:
    """A file's records. A spreadsheet's are drafts, made by the checker's profile or else by the user's settings."""
    data = read_file(path)
    if not is_spreadsheet(data):
        return formats.read(data, encoding)
    plans = plans_for(data, encoding)
    if not any(plan.names_books for plan in plans):
        raise UserError(
            Message("No column is headed “Title” or “ISBN”. Add a header, or choose the columns in the window.")
        )
    found = [entries_of(plan) for plan in plans]
    drafts = drafts_of((entry for entries, _ in found for entry in entries), checker or _own_checker(), datetime.now())
    items = formats.read("\n\n".join(map(to_text, drafts)).encode(), "utf-8").items
    problems = [problem for _, problems in found for problem in problems]
    return Reading(XLSX if XLSX.recognises(data) else CSV, items, problems, complete=False)


def format_for_any(path: PurePath | str) -> Format:
    """The format that a file's extension names."""
    path = PurePath(path)
    if format := next((each for each in SHEET_FORMATS if each.extension == path.suffix.lower()), None):
        return format
    try:
        return formats.format_for(path)
    except UserError:
        known = list(dict.fromkeys(format.extension for format in ANY_FORMATS))
        raise UserError(
            Message("The name {name} must end in one of these: {known}", name=path.name, known=known)
        ) from None


def write_any(
    items: Iterable[Stored | Record],
    format: Format,
    like: Reading | None = None,
    *,
    left_out: Callable[[Problem], None] | None = None,
    encoding: str | None = None,
    references: bool = False,
) -> Iterator[bytes]:
    """A file's bytes, for `write_atomically`."""
    if format in SHEET_FORMATS:
        return write_sheet(items, format, left_out, encoding)
    return formats.write(items, format, like, left_out=left_out, encoding=encoding, references=references)


def _own_checker() -> Checker:
    home = Home.of_user()
    return checker_for(SettingsFile(home.settings).current, home, Catalogue())
