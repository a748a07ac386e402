"""A table in place of a list of mappings: its columns are the keys, joined by `_`.

An item that has a list of its own, as a job has phases, takes a further row for each of those.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path

from wtmaint.inputs import limits
from wtmaint.inputs.cells import read_column
from wtmaint.inputs.columns import ColumnKey, Form, InnerList
from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import Fault, InputError, Place, quoted, refuse, suggest
from wtmaint.inputs.headers import identity
from wtmaint.inputs.schema import Section
from wtmaint.inputs.tables import Table, read_table, simplified

_REMARKS = {"comment", "description", "note", "reference", "remark", "source", "subsystem"}
_NAME = ("name",)

Cells = dict[tuple[str, ...], Node]
"""Values by the paths of their keys."""


@dataclass
class _Item:
    """What the rows of one name give."""

    place: Place
    cells: Cells = field(default_factory=dict)
    inner: dict[tuple[str, ...], list[Node]] = field(default_factory=dict)
    last_numbers: dict[tuple[str, ...], int] = field(default_factory=dict)
    has_own_row: bool = False

    def take(self, cells: Cells) -> None:
        """A value may be repeated on each of the item's rows, but not changed."""
        for path, node in cells.items():
            earlier = self.cells.setdefault(path, node)
            if earlier.plain() != node.plain():
                problem = f"this differs from line {earlier.place.line}, which has the same name"
                raise InputError(problem, node.place, "Give the value once, for all its rows.")

    def append(self, inner: InnerList, cells: Cells, place: Place) -> None:
        """Take out of a row's `cells` those that give the next entry of an inner list."""
        own = {path: cells.pop(outer) for outer, path in inner.keys.items() if outer in cells}
        label = cells.pop(inner.label.path, None)
        if label and (number := label.value.removesuffix(".0")).isdecimal():
            if int(number[:9]) <= self.last_numbers.get(inner.path, -1):
                hint = f"Give each {inner.label.path[-1]} one row, in order."
                raise InputError(f"{quoted(number)} is out of order", label.place, hint)
            self.last_numbers[inner.path] = int(number[:9])
        elif label:
            own[_NAME] = label
        self.inner.setdefault(inner.path, []).append(_nested(own, place))

    def node(self) -> Node:
        lists = {path: Node(nodes, nodes[0].place) for path, nodes in self.inner.items()}
        return _nested(self.cells | lists, self.place)


def read_list(path: Path, item: type[Section], also: Iterable[ColumnKey] = ()) -> Node:
    """A node for each item, in which every value knows its line and column.

    `also` gives further columns, whose keys the caller resolves before the item is checked.
    """
    return _read(path, Form.of(item, also=also))


def read_mapping(path: Path, item: type[Section], noun: str) -> Node:
    """The same by the items' names, which stand in a column `name`, or one headed `noun`."""
    items = _read(path, Form.of(item, noun))
    named: dict[str, Node] = {}
    faults = []
    for node in items.value:
        if not (name := node.child("name")):
            hint = "Give it one, in the column `name`."
            faults.append(Fault(f"this {noun} has no name", node.place, hint))
        elif name.value in named:
            problem = f"{quoted(name.value)} is already on line {named[name.value].place.line}"
            faults.append(Fault(problem, name.place, "Give each a name of its own."))
        else:
            named[name.value] = node.without("name")
    refuse(faults)
    return replace(items, value=named)


def _read(path: Path, form: Form) -> Node:
    table = read_table(path, lambda header: form.key_named(header) is not None)
    if len(table) > limits.LISTED_ROWS:
        raise InputError(f"more than the limit of {limits.LISTED_ROWS:,} rows", Place(table.source))
    faults: list[Fault] = []
    rows: list[Cells] = [{} for _ in range(len(table))]
    for key, column in _columns(table, form, faults).items():
        try:
            for row, value in read_column(table, column, key).items():
                node = Node.wrap(value, table.place(row, column))
                rows[row][key.path] = replace(node, folder=path.parent)
        except InputError as error:
            faults += error.faults
    refuse(faults)
    items = _items(zip(map(table.place, range(len(table))), rows, strict=True), form)
    return Node([item.node() for item in items], Place(table.source))


def _items(rows: Iterable[tuple[Place, Cells]], form: Form) -> list[_Item]:
    """A row of an inner list belongs to the item of its name, or else to that of the row above."""
    items: list[_Item] = []
    by_name: dict[str | None, _Item] = {}
    for place, cells in rows:
        name = identity(cells[_NAME].value) if _NAME in cells else None
        lists = [inner for inner in form.inner_lists if not inner.marks.isdisjoint(cells)]
        item = by_name.get(name)
        if item is None or (not lists and (item.has_own_row or name is None)):
            item = _Item(place)
            items.append(item)
        else:
            cells.pop(_NAME, None)
        by_name[name] = by_name[None] = item
        item.has_own_row |= not lists
        for inner in lists:
            item.append(inner, cells, place)
        item.take(cells)
    return items


def _nested(cells: Cells, place: Place) -> Node:
    node = Node({}, place)
    for path, cell in cells.items():
        for length in range(1, len(path)):
            if whole := cells.get(path[:length]):
                problem = f"this is given beside the column `{whole.place.column}`"
                raise InputError(problem, cell.place, "Leave one of the two cells empty.")
        node = node.assign(list(path), cell)
    return node


def _columns(table: Table, form: Form, faults: list[Fault]) -> dict[ColumnKey, int]:
    """Each key's column. Those that are unknown or repeated go to `faults`."""
    columns: dict[ColumnKey, int] = {}
    for column, header in enumerate(table.names):
        key = form.key_named(header)
        if key in columns:
            faults.append(Fault(f"duplicate column {quoted(header)}", table.place(), "Keep one."))
        elif key:
            columns[key] = column
        elif not _is_passed_over(table, column):
            known = dict.fromkeys(key.name for key in form.keys.values())
            hint = suggest(simplified(header), known)
            faults.append(Fault(f"unknown column {quoted(header)}", table.place(), hint))
    return columns


def _is_passed_over(table: Table, column: int) -> bool:
    """Whether a column holds remarks or, without a name, nothing or the rows' numbers."""
    if name := simplified(table.names[column]):
        return name.removesuffix("s") in _REMARKS
    cells = table.text(column)
    return not any(cells) or (column == 0 and all(map(str.isdecimal, cells)))
