"""A catalogue and the file that it belongs to."""

from pathlib import Path

from kunyedesk.marc import formats
from kunyedesk.messages import Message, UserError
from kunyedesk.store.catalogue import Catalogue
from kunyedesk.store.disk import read_file, write_atomically


class Document:
    def __init__(self, path: Path | None = None, reading: formats.Reading | None = None) -> None:
        self.path = path
        self.reading = reading
        self.catalogue = Catalogue(reading.items if reading else ())
        self._source = path if reading and reading.items else None
        self._unread = path if reading and not reading.complete else None

    @classmethod
    def open(cls, path: Path) -> "Document":
        """The file's records. A file that does not exist is made on the first save."""
        path = path.absolute()
        return cls(path, formats.read(read_file(path)) if path.exists() else None)

    def may_replace(self, path: Path) -> bool:
        """A file that could not be read in full holds something that a save would lose."""
        return self._unread is None or self._unread.resolve() != path.resolve()

    def save(self, path: Path) -> int:
        """Write the records to a file, which becomes the document's own. Returns how many there are."""
        if not self.may_replace(path):
            raise UserError(Message("{name} was not read in full, so it is not saved over.", name=path.name))
        items = self.catalogue.to_write()
        write_atomically(path, formats.write(items.values(), self._format(path), self.reading))
        self.path = path.absolute()
        self.catalogue.mark_saved()
        return len(items)

    def _format(self, path: Path) -> formats.Format:
        if self.reading and path == self._source:
            return self.reading.format
        known = any(path.suffix.lower() == each.extension for each in formats.FORMATS)
        return formats.format_for(path if known else path.with_suffix(".mrc"))
