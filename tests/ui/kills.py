"""Kills the real window while it edits and saves, and counts what was lost: `python -m tests.ui.kills 100`.

The window types numbered records and reports each when it is typed. What was typed a second before the kill must be
there afterwards, once and in order; the file must be whole, and so must its backup.
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from itertools import count
from pathlib import Path

from PySide6.QtWidgets import QApplication

from kunyedesk.marc import formats
from kunyedesk.store.files.document import Document
from tests.support import ROOT, record
from tests.ui.librarian import Librarian

OLD = [f"Eski {number}" for number in range(300)]
MOMENTS = ("typing", "saving", "replaced")


def work(path, moment):
    """The process that is killed."""

    def report(event, arguments):
        if moment == "replaced" and event == "os.remove" and str(arguments[0]).endswith(".journal"):
            print("replaced", flush=True)  # too short a moment to be hit by chance
            time.sleep(60)
        if event == "open" and str(arguments[0]).endswith(".tmp") and "x" in str(arguments[1]):
            print("saving", flush=True)

    _application = QApplication([])
    librarian = Librarian(path)
    sys.addaudithook(report)
    for number in count(1):
        librarian.type(f"<Ctrl+N><Enter>Yeni {number}")
        print("typed", time.time(), flush=True)
        if moment != "typing" and number % 2 == 0:
            librarian.type("<Ctrl+S>")
            print("saved", flush=True)


def kill_once(folder, moment, chance):
    """What one kill cost."""
    path, home = folder / "katalog.mrc", folder / "home"
    path.write_bytes(b"".join(formats.write([record(f"=245  10$a{title}") for title in OLD], formats.format_for(path))))
    environment = os.environ | {"KUNYEDESK_HOME": str(home), "QT_QPA_PLATFORM": "offscreen"}
    command = [sys.executable, "-m", "tests.ui.kills", str(path), moment]
    with subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            heard = []
            for line in process.stdout:
                heard.append(line)
                if line.startswith("typed" if moment == "typing" else moment):
                    break
            else:
                raise AssertionError("the window ended by itself")
            time.sleep(1 + chance.random() * 0.4 if moment == "typing" else chance.random() * 0.012)
        finally:
            killed = time.time()
            process.kill()
        heard += process.stdout
    typed = [float(line.split()[1]) for line in heard if line.startswith("typed")]
    owed = sum(when < killed - 1 for when in typed) if moment == "typing" else len(typed) // 2 * 2

    document = Document.open(path)
    document.guard(home / "journals", print)
    titles = [document.catalogue[key].value("245", "a").rstrip(".") for key in document.catalogue]
    due = OLD + [f"Yeni {number}" for number in range(1, owed + 1)]
    counts = Counter(
        kills=1,
        inside_a_save=heard[-1].startswith(("saving", "replaced")),
        records_lost=len(set(due) - set(titles)),
        records_doubled_or_moved=titles[: len(due)] != due or len(titles) > len(OLD) + len(typed) + 1,
        files_damaged=sum(not is_whole(each) for each in (path, *folder.glob("*.bak"))),
        offered_or_locked=bool(document.offered or document.held),
        litter=len(list(folder.glob("*.tmp"))),
    )
    document.close()
    return counts


def is_whole(path):
    result = subprocess.run(["yaz-marcdump", str(path)], capture_output=True)
    shown = result.stdout.count(b"\n245 ")
    clean = not (result.returncode or result.stderr or formats.read(path.read_bytes()).problems)
    return clean and shown == path.read_bytes().count(b"\x1d") >= len(OLD)


def kill_often(times, seed=0):
    chance, total = random.Random(seed), Counter()
    for number in range(times):
        with tempfile.TemporaryDirectory() as folder:
            total.update(kill_once(Path(folder), MOMENTS[number % len(MOMENTS)], chance))
    return total


if __name__ == "__main__":
    if sys.argv[1].isdigit():
        print(*(f"{name}: {int(number)}" for name, number in kill_often(*map(int, sys.argv[1:])).items()), sep="\n")
    else:
        work(*sys.argv[1:])
