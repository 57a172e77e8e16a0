"""The settings dialog."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTabWidget, QVBoxLayout, QWidget

from kunyedesk.messages import UserError
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.kit.theme import Tone
from kunyedesk.ui.kit.widgets import Words, fit
from kunyedesk.ui.settings.catalogues import CataloguesPage
from kunyedesk.ui.settings.copies import CopiesPage
from kunyedesk.ui.settings.library import LibraryPage
from kunyedesk.ui.settings.page import SettingsPage
from kunyedesk.ui.settings.reference import ReferencePage
from kunyedesk.ui.settings.rules import RulesPage

PAGES: tuple[type[SettingsPage], ...] = (LibraryPage, RulesPage, CopiesPage, CataloguesPage, ReferencePage)


class SettingsDialog(QDialog):
    def __init__(self, window: QWidget, desk: Desk) -> None:
        super().__init__(window)
        self._desk = desk
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"{desk.say('Settings')} – KunyeDesk")
        self._pages = [page(desk) for page in PAGES]
        self._tabs = QTabWidget()
        for page in self._pages:
            self._tabs.addTab(page, desk.say(page.title))
        self._fault = Words(self, tone=Tone.ERROR)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (self._tabs, self._fault, buttons):
            layout.addWidget(widget)
        fit(self, 48, 32)
        self._pages[0].setFocus()
        self.open()

    def accept(self) -> None:
        values: dict[str, Any] = {}
        for page in self._pages:
            try:
                values |= page.values()
            except UserError as error:
                self._tabs.setCurrentWidget(page)
                self._fault.put(self._desk.say(error.message))
                return
        super().accept()
        self._desk.configure(**values)
