"""A new record for a barcode that the catalogue does not hold."""

from collections.abc import Callable

from kunyedesk.cataloguing.new_records import shipped_templates
from kunyedesk.cataloguing.numbers.covers import Covers, write_covers, write_issn
from kunyedesk.cataloguing.numbers.printed import SERIAL_PREFIX, is_barcode
from kunyedesk.marc.record import Record
from kunyedesk.messages import Message
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.form.view import FormView


def begin_scanned(desk: Desk, form: FormView, begin: Callable[[Record], None], number: str) -> None:
    """A book's number is its outer cover's. A serial's barcode holds an ISSN, and begins a serial."""
    serial = is_barcode(number) and number.startswith(SERIAL_PREFIX)
    tag = "022" if serial else "020"
    templates = (template.record for template in shipped_templates(desk.profile))
    model, index = next((each, n) for each in templates for n, field in enumerate(each.fields) if field.tag == tag)
    covers, blank, before = Covers(outer=number), model.fields[index], desk.key
    field = (
        write_issn(blank, number, desk.profile.style.issn_hyphen) if serial else write_covers(blank, Covers(), covers)
    )
    begin(model.replaced(index, field))
    if desk.key == before:  # the file is read-only
        return
    if not serial:
        form.typed_covers[desk.key, field] = covers
        desk.show_again()
    form.enter_field(desk.record.fields.index(field))
    desk.told.emit(Message("No record has {number}, so a new one is begun.", number=number))
