"""The JSON files of the user's home. Each is an object with a `version`, and is replaced whole or not at all."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from kunyedesk.store.files.disk import read_file, write_atomically


def read_object(path: Path) -> dict[str, Any]:
    """Empty if the file is damaged, so that it has no version. UserError if it cannot be read."""
    try:
        stored = json.loads(read_file(path))
    except (ValueError, RecursionError):
        return {}
    return stored if isinstance(stored, dict) else {}


def write_object(path: Path, version: int, content: Mapping[str, object], indent: int | None = 2) -> None:
    text = json.dumps({"version": version, **content}, ensure_ascii=False, indent=indent)
    write_atomically(path, [text.encode(errors="backslashreplace")], make_folder=True)
