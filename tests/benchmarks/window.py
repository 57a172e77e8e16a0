"""Keystroke to repaint and record switch, beside a bare Qt text input: `python -m tests.benchmarks.window [FILE]`."""

import os
import statistics
import sys
import tempfile
import time

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QPlainTextEdit

from tests.support import ROOT
from tests.ui.librarian import Librarian

TEXT = "Franz Kafka ; Almanca aslindan ceviren Ahmet Cemal"


def report(name, acts):
    """Each act is timed until Qt has nothing left to lay out or paint."""
    times = []
    for act in acts:
        start = time.perf_counter()
        act()
        for _ in range(3):
            QApplication.processEvents()
        times.append((time.perf_counter() - start) * 1000)
    print(f"{name:<34} median {statistics.median(times):5.1f} ms   95% {statistics.quantiles(times, n=20)[-1]:5.1f} ms")


def main(file):
    librarian = Librarian(file, "tr")

    def keys(*scripts):
        return [lambda script=script: librarian.type(script) for script in scripts]

    report("record switch", keys(*(["<Ctrl+PgDown>"] * 7 + ["<Ctrl+PgUp>"] * 7) * 5))
    librarian.type("<Ctrl+N>")
    report("keystroke, ISBN", keys(*[*"9789754033816", *["<Backspace>"] * 13] * 4))
    librarian.type("<Enter>Dava<Tab>roman<Tab>")
    report("keystroke, responsibility", keys(*[*TEXT, *["<Backspace>"] * len(TEXT)] * 2))
    librarian.leave()

    peer = QPlainTextEdit()
    peer.resize(1366, 740)
    peer.show()
    report("keystroke, bare QPlainTextEdit", [lambda key=key: QTest.keyClick(peer, key) for key in TEXT * 4])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["KUNYEDESK_HOME"] = home
        application = QApplication([])
        main(sys.argv[1] if sys.argv[1:] else ROOT / "resources" / "sample.mrk")
