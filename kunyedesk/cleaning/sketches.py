"""The sketches of a whole file, each packed into one text, which takes little room and is quick to free."""

from collections.abc import Sequence

from kunyedesk.cleaning.traits import Sketch

_GAP = "\t"  # no sketch has one


class Sketches:
    def __init__(self, end: int) -> None:
        """For the keys below `end`."""
        self._texts = [""] * end
        self._stems = [""] * end

    def __setitem__(self, key: int, sketch: Sketch) -> None:
        title, author, year, edition, whole, stems, spelled, pages = sketch
        self._texts[key] = _GAP.join((title, author, year, edition, whole, spelled, str(pages)))
        self._stems[key] = _GAP.join(stems)

    def __getitem__(self, key: int) -> Sketch:
        title, author, year, edition, whole, spelled, pages = self._texts[key].split(_GAP)
        return Sketch(title, author, year, edition, whole, tuple(self._stems[key].split()), spelled, int(pages))

    def all_have_isbns(self, keys: Sequence[int]) -> bool:
        return all(map(self._stems.__getitem__, keys))

    def share_an_isbn(self, keys: Sequence[int]) -> bool:
        """Is there one that all of them have?"""
        for stem in self._stems[keys[0]].split():
            for key in keys:
                if stem not in self._stems[key]:
                    break
            else:
                return True
        return False
