"""What the panel of each field shows: inputs labelled in words, and indicators as named choices.

The manual's fields are described in `resources/forms/`. Any other gets a grid built from the MARC 21 schema.
"""

import string
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

from kunyedesk.bundled import read_toml
from kunyedesk.cataloguing.profiles import Style, profile_named
from kunyedesk.marc.record import Field, is_control_tag
from kunyedesk.marc.schema import IndicatorSpec, field_spec
from kunyedesk.messages import Label

SUBDIVISIONS = "xzyv"
_ANY = "?"
_LEADER = "LDR"
# Tags, or their first digits, in the order in which a book is read.
_READING_ORDER = "020 022 245 24 210 222 250 26 300 310 321 362 4 830 041 5 1 70 71 740 6 050 090"


@dataclass(frozen=True)
class Input:
    """A place to type one subfield. `width` is in quarters of a row, and `picks` names a pick list.

    `mark` sets apart two inputs of one code: it is the punctuation that leads the less usual one.
    """

    code: str
    label: Label
    width: int = 4
    rare: bool = False
    repeatable: bool = False
    example: str = ""
    picks: str = ""
    mark: str = ""


@dataclass(frozen=True)
class Switch:
    """Indicators as named choices. A key is a pattern for both, with "?" for one that is left as it is."""

    label: Label
    choices: Mapping[str, Label]
    rare: bool = False

    def chosen(self, indicators: str) -> str | None:
        return next((key for key in self.choices if self.apply(indicators, key) == indicators), None)

    @staticmethod
    def apply(indicators: str, pattern: str) -> str:
        return "".join(old if new == _ANY else new for old, new in zip(indicators.ljust(2), pattern, strict=False))


@dataclass(frozen=True)
class Form:
    """A field's panel. A grid shows subfields as they are stored; `order` is the codes' natural order."""

    tag: str
    label: Label
    inputs: tuple[Input, ...]
    switches: tuple[Switch, ...]
    indicators: str
    repeatable: bool
    help: Label | None
    grid: bool
    order: str = ""

    def input_for(self, code: str) -> Input:
        known = (each for each in (*self.inputs, *_schema_inputs(self.tag)) if each.code == code)
        return next(known, None) or _unnamed(code)

    def addable(self) -> list[Input]:
        """The form's own inputs, then the other subfields that the field may hold."""
        spec = field_spec(self.tag)
        if spec is None:
            codes = list(string.ascii_lowercase + string.digits)
        else:
            codes = [code for code, subfield in spec.subfields.items() if not subfield.obsolete]
        own = {each.code for each in self.inputs}
        return [*self.inputs, *(self.input_for(code) for code in codes if code not in own)]


@lru_cache(maxsize=1024)
def form_for(tag: str, style: Style | None = None) -> Form:
    """The form of a tag, by default in the house's style. A control field's has only a label and help."""
    entry = _entries().get(tag, {})
    if "inputs" not in entry:
        return grid_for(tag)
    rows, switch_rows = entry["inputs"], entry.get("switches", [])
    if entry.get("subdivided"):
        rows = [row for row in rows if row["code"] != "e"] + _entries()["650"]["inputs"][1:]
        switch_rows = switch_rows + _entries()["650"]["switches"]
    inputs = tuple(Input(**(row | {"label": Label(*row["label"])})) for row in _in_style(rows, style))
    switches = [_switch(row) for row in _in_style(switch_rows, style)]
    if "nonfiling" in entry:
        switches.append(_nonfiling_switch(entry["nonfiling"] - 1))
    order = entry.get("order", "") + "".join(each.code for each in inputs)
    return replace(grid_for(tag), inputs=inputs, switches=tuple(switches), grid=False, order=order)


@lru_cache(maxsize=1024)
def grid_for(tag: str) -> Form:
    """The subfield grid of any tag, known or not."""
    entry, spec = _entries().get(tag, {}), field_spec(tag)
    label = Label(*entry["label"]) if entry else spec.label if spec else Label("Local field", "Yerel alan")
    help_text = Label(*(" ".join(entry["help"][language].split()) for language in Label._fields)) if entry else None
    repeatable = entry.get("repeatable", spec.repeatable if spec else True)
    if _is_fixed(tag):
        return Form(tag, label, (), (), "  ", repeatable, help_text, grid=False)
    inputs = tuple(each for each in _schema_inputs(tag) if spec and not spec.subfields[each.code].obsolete)
    switches = tuple(
        _indicator_switch(position, spec.indicators[position] if spec else None, known=spec is not None)
        for position in (0, 1)
    )
    usual = "".join(next(iter(switch.choices))[position] for position, switch in enumerate(switches))
    indicators = entry.get("indicators", "  ") if entry else usual
    return Form(tag, label, inputs or (_unnamed("a"),), switches, indicators, repeatable, help_text, grid=True)


def blank_field(tag: str) -> Field:
    """A field that is yet to be typed in, with the house's indicators."""
    return Field.control(tag, "") if is_control_tag(tag) else Field(tag, form_for(tag).indicators)


def form_tags() -> list[str]:
    """The data fields that have a form, in tag order."""
    return sorted(tag for tag in _entries() if not _is_fixed(tag))


def reading_rank(tag: str) -> int:
    """A key that sorts fields as a book is read, from its ISBN to its shelf mark."""
    starts = _READING_ORDER.split()
    group = next((rank for rank, start in enumerate(starts) if tag.startswith(start)), len(starts) + _is_fixed(tag))
    return group * 1000 + (int(tag) if tag.isdecimal() else 0 if tag == _LEADER else 999)


def _in_style(rows: list[Mapping[str, Any]], style: Style | None) -> list[Any]:
    """The inputs or switches whose `when` and `unless` the style meets."""
    flags = vars(style or profile_named("house").style)
    return [
        {key: value for key, value in row.items() if key not in ("when", "unless")}
        for row in rows
        if ("when" not in row or flags[row["when"]]) and not ("unless" in row and flags[row["unless"]])
    ]


def _is_fixed(tag: str) -> bool:
    return tag == _LEADER or is_control_tag(tag)


@cache
def _entries() -> Mapping[str, Any]:
    tables = read_toml("forms")
    return {tag: tables.get(table.get("like"), {}) | table for tag, table in tables.items()}


def _schema_inputs(tag: str) -> list[Input]:
    spec = field_spec(tag)
    subfields = spec.subfields.values() if spec else ()
    return [Input(each.code, each.label, repeatable=each.repeatable) for each in subfields]


def _unnamed(code: str) -> Input:
    return Input(code, Label(f"${code}", f"${code}"), repeatable=True)


def _switch(row: Mapping[str, Any]) -> Switch:
    choices = {pattern: Label(*words) for pattern, words in row["choices"].items()}
    return Switch(Label(*row["label"]), choices, row.get("rare", False))


def _pattern(position: int, value: str) -> str:
    return _ANY + value if position else value + _ANY


def _nonfiling_switch(position: int) -> Switch:
    choices = {_pattern(position, digit): Label(digit, digit) for digit in string.digits}
    return Switch(Label("Characters skipped in filing", "Sıralamada atlanan karakter"), choices, rare=True)


def _indicator_switch(position: int, spec: IndicatorSpec | None, known: bool) -> Switch:
    """An indicator as the schema has it. An undefined one can only be blank; an unknown field's, any digit."""
    values = {" ": Label("Blank", "Boş")}
    label = Label(f"Indicator {position + 1}", f"{position + 1}. gösterge")
    if spec:
        current = {value: name for value, name in spec.values.items() if value not in spec.obsolete}
        label, values = spec.label, dict(sorted(current.items())) or values
    elif not known:
        values |= {digit: Label(digit, digit) for digit in string.digits}
    return Switch(label, {_pattern(position, value): name for value, name in values.items()}, rare=len(values) == 1)
