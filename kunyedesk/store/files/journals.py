"""The journals of one document. Each is about one version of its file, so a save ends one and begins the next."""

from kunyedesk.jobs import Job
from kunyedesk.store.files.journal import Journal


class Journals:
    def __init__(self) -> None:
        self.current: Journal | None = None  # None until something is changed
        self._superseded: list[Journal] = []

    @property
    def lag(self) -> bool:
        """Is a large change waiting for `catch_up`?"""
        return bool(self.current and self.current.lags)

    def catch_up(self) -> Job[None]:
        if self.current:
            yield from self.current.catch_up()

    def flush(self) -> bool:
        """Is all the work in the current journal now?"""
        current = self.current
        return current is None or current.flush()

    def supersede(self) -> None:
        """After a save. The journal stays on disk until `drop_superseded`."""
        if self.current:
            self._superseded.append(self.current)
        self.current = None

    def drop_superseded(self) -> None:
        """Unless the current one cannot be written, and they are all that has the work."""
        if self.flush():
            self._remove_superseded()

    def close(self, keep: bool) -> None:
        """Leave the work for the next session, or not."""
        if keep:
            self.drop_superseded()
        self.supersede()
        for each in self._superseded if keep else ():
            each.close()
        self._remove_superseded()

    def _remove_superseded(self) -> None:
        while self._superseded:
            self._superseded.pop().remove()
