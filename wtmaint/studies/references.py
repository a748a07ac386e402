"""Replace what a scenario only names, such as a table of components, by its values."""

from pathlib import Path

from wtmaint.inputs.document import Node
from wtmaint.inputs.errors import Fault, InputError
from wtmaint.inputs.files import locate
from wtmaint.inputs.schema import Section, sections_in
from wtmaint.studies.request import Surroundings


class References:
    """Reads each file once, however many cells of a sweep name it."""

    def __init__(self, surroundings: Surroundings) -> None:
        self.surroundings = surroundings
        self._files: dict[tuple[str, Path], Node] = {}

    def opened(self, root: Node, schema: type[Section], only: str | None = None) -> Node:
        """`root` with the contents of the files that stand in for its sections."""
        for key in {"components"} & schema.model_fields.keys():
            if only in (None, key) and (node := root.child(key)) and isinstance(node.value, str):
                (section,) = sections_in(schema.model_fields[key].annotation)
                root = root.with_child(key, self._contents(key, node, section))
        return root

    def resolved(self, root: Node, schema: type[Section], faults: list[Fault]) -> Node:
        try:
            return self.opened(root, schema)
        except InputError as error:
            raise InputError.of([*faults, *error.faults]) from None

    def _contents(self, key: str, node: Node, section: type[Section]) -> Node:
        from wtmaint.inputs.listed import read_list

        self.surroundings.require_present(node.value)
        path = locate(node.value, node.folder)
        if (key, path) not in self._files:
            try:
                self._files[key, path] = read_list(path, section)
            except InputError as error:
                raise error.named_at(node.place) from None
        return self._files[key, path]
