"""Retakes the pictures of the docs from the real window: `python -m tests.pictures`."""

import os
import tempfile

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.support import ROOT
from tests.ui.librarian import Librarian


def main():
    librarian = Librarian(language="tr").command("Örnek")
    librarian.type("<Ctrl+N>975-403-381-2<Tab>9789754033816<Enter>Şato<Tab>roman<Tab>Franz Kafka<Enter>2. basım<Enter>")
    librarian.type("İstanbul<Tab>Can Yayınları<Tab>2014<Enter>352<Tab><Tab>20<Shift+Enter>")
    QTest.qWait(100)
    librarian.window.grab().save(str(ROOT / "docs/images/desk.png"))
    librarian.leave()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["KUNYEDESK_HOME"] = home
        application = QApplication([])
        main()
