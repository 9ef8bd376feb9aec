"""Text ids for the program, and the way back to the caller's own objects."""

import re
from collections.abc import Iterable
from typing import Any

# What a table and a flag both carry unchanged. The program gives "all", "any" and "tsp_" a meaning.
_READABLE = re.compile(r"(?!all\Z|any\Z|tsp_)[\w(-][\w ,.'()/:-]{0,60}(?<! )")


class Names:
    """Any hashable can be a node or a stop, so each gets an id: its own text where possible, for messages."""

    def __init__(self) -> None:
        self.objects: dict[str, Any] = {}

    def add(self, thing: Any) -> str:
        name = str(thing)
        if name in self.objects or not _READABLE.fullmatch(name):
            name = f"#{len(self.objects)} {ascii(thing)[:60]}".rstrip()
        self.objects[name] = thing
        return name

    def __getitem__(self, name: str) -> Any:
        """An id that comes from a file stays text, unless it is a whole number as OpenStreetMap's are."""
        if name in self.objects:
            return self.objects[name]
        return int(name) if re.fullmatch(r"0|-?[1-9][0-9]{0,18}", name) else name


def csv_row(cells: Iterable[Any]) -> str:
    return ",".join('"' + str(cell).replace('"', '""') + '"' for cell in cells) + "\n"
