from kunyedesk.ui.commands import Handlers
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.form.view import FormView


class ReferenceSites:
    def __init__(self, desk: Desk, form: FormView) -> None:
        self._desk = desk
        self._form = form

    def handlers(self) -> Handlers:
        return dict.fromkeys(("reference_site",), lambda: None)
