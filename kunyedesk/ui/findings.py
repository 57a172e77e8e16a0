"""The findings of the record at hand: under their panels, in a list, and the keys that walk and accept them."""

from collections import defaultdict
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem

from kunyedesk.cataloguing.new_records import is_untouched
from kunyedesk.marc.record import Field
from kunyedesk.messages import Message
from kunyedesk.rules.base import Aid, Level
from kunyedesk.rules.checker import Finding, accepting
from kunyedesk.rules.dismissals import dismissed, with_dismissed, without_dismissals
from kunyedesk.ui.commands import Handlers
from kunyedesk.ui.desk import Desk
from kunyedesk.ui.form.panel import Panel
from kunyedesk.ui.form.remarks import LEVELS, aid_html, finding_html
from kunyedesk.ui.form.view import FormView
from kunyedesk.ui.theme import Tone, colour, scaled_font


class Findings(QListWidget):
    def __init__(self, desk: Desk, form: FormView) -> None:
        super().__init__()
        self._desk = desk
        self._form = form
        self._placed: list[tuple[Panel, Finding]] = []  # in the form's order
        self._listed: list[tuple[str, Tone]] = []
        self._walked: int | None = None  # the one that F8 stopped at
        self._unfinished: Panel | None = None  # the panel that is being typed in
        self._aid: Aid | None = None
        self._held: tuple[Field, ...] = ()  # what a record came with is not called derived
        self.setAccessibleName(desk.say("Findings"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFont(scaled_font(0.92))
        self.setWordWrap(True)
        self.setSpacing(3)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemActivated.connect(self._go_to_item)
        self.itemClicked.connect(self._go_to_item)
        desk.moved.connect(self._turn)
        desk.edited.connect(self._judge)
        form.entered.connect(self._cursor_moved)
        form.clicked.connect(self._click)
        self._turn()

    def handlers(self) -> Handlers:
        return {
            "next_finding": lambda: self._walk(1),
            "previous_finding": lambda: self._walk(-1),
            "accept_fix": self._accept,
            "accept_safe": lambda: self._accept_all(accepting()),
            "accept_all": lambda: self._accept_all(accepting(None)),
            "dismiss": self._dismiss,
            "restore_dismissed": lambda: self._desk.replace(without_dismissals(self._desk.record)),
            "other_choice": self._other_choice,
        }

    def _turn(self) -> None:
        self._held = () if self._desk.key_is_new else self._desk.record.fields
        self._judge()

    def _judge(self) -> None:
        desk, panels = self._desk, self._form.panels
        calm = not panels or (desk.key_is_new and is_untouched(desk.record))
        found = [] if calm else desk.checker.check(desk.case)
        self._placed = sorted(((self._host(each), each) for each in found), key=lambda each: panels.index(each[0]))
        self._walked = None
        self._unfinished = self._form.typing
        derived = desk.checker.follower.derived(desk.case) if self._held != desk.record.fields and not calm else set()
        for panel in panels:
            panel.mark_derived(panel.index in derived and panel.field not in self._held)
        self._draw()

    def _host(self, finding: Finding) -> Panel:
        """A finding about an absent field stands under its empty panel, or else where the field would go."""
        panels = self._form.panels
        own = (p for p in panels if (p.tag == finding.tag if finding.place is None else p.index == finding.place))
        before = [panel for panel in panels if panel.tag < finding.tag]
        return next(own, None) or max(reversed(before), key=lambda panel: panel.tag, default=panels[0])

    def _cursor_moved(self) -> None:
        if self._unfinished is not self._form.current:
            self._unfinished = None
        if self._walked is not None and self._placed[self._walked][0] is not self._form.current:
            self._walked = None
        self._draw()

    def _is_early(self, number: int) -> bool:
        """Is it too soon to tell? The field is half typed, or a new record has not got that far."""
        panel, finding = self._placed[number]
        if number == self._walked:
            return False
        if panel is self._unfinished:
            return finding.fixed is None or finding.level is not Level.ADVICE
        return self._desk.key_is_new and finding.place is None and finding.fixed is None

    def _active(self) -> int | None:
        """The finding that F9 would accept."""
        if self._walked is not None:
            return self._walked
        here = [n for n, (panel, _) in enumerate(self._placed) if panel is self._form.current and not self._is_early(n)]
        return min(here, key=lambda number: self._placed[number][1].fixed is None, default=None)

    def _draw(self) -> None:
        desk, current, active = self._desk, self._form.current, self._active()
        remarks: defaultdict[Panel, str] = defaultdict(str)
        in_record = (
            current is not None and 0 <= current.index < len(desk.record.fields) and current in self._form.panels
        )
        self._aid = desk.checker.follower.aid(desk.case, current.index) if current and in_record else None
        if current and self._aid:
            remarks[current] = aid_html(desk.say, self._aid)
        listed = []
        for number, (panel, finding) in enumerate(self._placed):
            early = self._is_early(number)
            if not early:
                remarks[panel] += finding_html(desk.say, finding, desk.record, number, in_full=number == active)
            sign, tone, _name = LEVELS[finding.level]
            listed.append(
                (f"{'○' if early else sign} {finding.tag}  {desk.say(finding.message)}", Tone.QUIET if early else tone)
            )
        for panel in self._form.panels:
            panel.remark(remarks[panel])
        if not listed:
            listed.append((desk.say("✓ No findings"), Tone.GOOD))
        if count := len(dismissed(desk.record)):
            listed.append((desk.say("Dismissed for this record: {count}", count=count), Tone.QUIET))
        self._list(listed)

    def _list(self, listed: list[tuple[str, Tone]]) -> None:
        if listed != self._listed:
            self._listed = listed
            self.clear()
            for text, tone in listed:
                QListWidgetItem(text, self).setForeground(colour(tone))

    def _go_to_item(self, item: QListWidgetItem) -> None:
        if self.row(item) < len(self._placed):
            self._go_to(self.row(item))

    def _go_to(self, number: int) -> None:
        self._placed[number][0].enter()
        self._walked, self._unfinished = number, None
        self._draw()
        self._form.reveal()

    def _walk(self, by: int) -> None:
        if not self._placed:
            self._desk.told.emit(Message("✓ No findings"))
        elif self._walked is not None:
            self._go_to((self._walked + by) % len(self._placed))
        else:
            panels, current = self._form.panels, self._form.current
            passed = panels[: panels.index(current)] if current else []
            ahead = sum(panel in passed for panel, _ in self._placed)
            self._go_to((ahead if by > 0 else ahead - 1) % len(self._placed))

    def _accept(self) -> None:
        """Only a fix that has been shown is accepted; otherwise the key goes to the next finding."""
        active = self._active()
        if active is None:
            self._walk(1)
            return
        finding = self._placed[active][1]
        if finding.fixed is None:
            self._desk.told.emit(Message("This finding has no fix: it needs the book, or your judgement."))
        else:
            self._desk.replace(self._desk.checker.accept(self._desk.case, finding))

    def _accept_all(self, wanted: Callable[[Finding], bool]) -> None:
        record, done = self._desk.checker.fix(self._desk.case, wanted)
        self._desk.replace(record)
        self._desk.told.emit(Message("Fixes made: {count}. Ctrl+Z takes them back.", count=len(done)))

    def _dismiss(self) -> None:
        active = self._active()
        if active is None:
            self._walk(1)
            return
        finding = self._placed[active][1]
        if finding.level is Level.ERROR:
            self._desk.told.emit(Message("An error cannot be dismissed."))
        else:
            self._desk.replace(with_dismissed(self._desk.record, finding.rule.id, finding.tag))

    def _other_choice(self) -> None:
        if self._aid and self._aid.chosen:
            self._desk.edit(self._aid.chosen)
        elif not (self._form.current and self._form.current.other_choice()):
            self._desk.told.emit(Message("This field has no other choice."))

    def _click(self, link: str) -> None:
        """A link under a panel is a command's name, and perhaps a finding's number."""
        name, _, number = link.partition("/")
        if number:
            self._go_to(int(number))
        if name:
            self.handlers()[name]()
