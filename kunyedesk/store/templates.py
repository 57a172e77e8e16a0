"""The library's own templates: a JSON file each, with a version, the name and the record as MARCMaker lines."""

import hashlib
import json
import re
from pathlib import Path

from kunyedesk.cataloguing.new_records import Template, as_template
from kunyedesk.marc.formats.mrk import field_line, from_text, to_text
from kunyedesk.marc.record import Record, storable
from kunyedesk.messages import Label, Message, UserError
from kunyedesk.rules.dismissals import without_dismissals
from kunyedesk.store.disk import read_file, write_atomically
from kunyedesk.turkish import fold, sort_key

VERSION = 1


def own_templates(folder: Path) -> tuple[list[Template], list[Message]]:
    """The templates in alphabetical order, and what is wrong with each file that is not among them."""
    found, problems = _read_all(folder)
    return sorted(found.values(), key=lambda template: sort_key(template.name.tr)), problems


def save_template(folder: Path, name: str, record: Record) -> None:
    """Keep what books of this record's kind share. A template of the same name is replaced."""
    name = _tidy(name)
    if not name:
        raise UserError(Message("A template needs a name."))
    model = as_template(without_dismissals(record))
    lines = [to_text(Record(model.leader)), *map(field_line, model.fields)]
    from_text("\n".join(lines))  # refuses, with the cause, what could not be read back
    text = json.dumps({"version": VERSION, "name": name, "record": lines}, ensure_ascii=False, indent=2)
    path = next(iter(_paths_of(folder, name)), folder / _file_name(name))
    write_atomically(path, [text.encode(errors="backslashreplace")], make_folder=True)


def delete_template(folder: Path, name: str) -> None:
    for path in _paths_of(folder, _tidy(name)):
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise UserError(
                Message("The template {path} cannot be deleted: {cause}.", path=path, cause=error.strerror)
            ) from error


def _tidy(name: str) -> str:
    return " ".join(storable(name).split())


def _file_name(name: str) -> str:
    """Legal on every system, and different for names that differ only in case or marks."""
    readable = "-".join(re.findall("[a-z0-9]+", fold(name)))[:40] or "template"
    return f"{readable}-{hashlib.sha256(name.encode()).hexdigest()[:8]}.json"


def _paths_of(folder: Path, name: str) -> list[Path]:
    """By the name inside, since a file may have been renamed."""
    found, _ = _read_all(folder)
    return [path for path, template in found.items() if template.name.tr == name]


def _read_all(folder: Path) -> tuple[dict[Path, Template], list[Message]]:
    found, problems = {}, []
    for path in sorted(folder.glob("*.json")):
        try:
            found[path] = _parsed(read_file(path))
        except UserError as error:
            problems.append(Message("The template {file} is left out. {cause}", file=path.name, cause=error.message))
    return found, problems


def _parsed(data: bytes) -> Template:
    try:
        stored = json.loads(data)
    except (ValueError, RecursionError):
        stored = None
    match stored:
        case {"version": int(version)} if version > VERSION:
            raise UserError(Message("A newer KunyeDesk saved it."))
        case {"version": int(), "name": str(name), "record": list(lines)} if _tidy(name):
            return Template(Label(_tidy(name), _tidy(name)), from_text("\n".join(map(str, lines))))
    raise UserError(Message("It is damaged, or is not a template."))
