"""Keywords as the command's flags, and back in its messages."""

import datetime
import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

_KEYWORDS = {"--cost": "weight=", "--stops-file": "stops=", "--straight-lines": "G=None", "--help": "--help"}
_FLAG_OR_QUOTE = re.compile(r'"(?:[^"\\\n]|\\.)*"|(?<![\w-])--[a-z][a-z-]*')
# The options that name an attribute, which a NetworkX graph then has to bring along.
_NAMING = ("avoid_where", "stops_where", "streets_where", "time_attribute")


def flags(options: Mapping[str, Any], folder: Path) -> list[str]:
    """None is no flag, and a list repeats one."""
    return [
        f"--{name.replace('_', '-')}={_text(item, folder / f'{name}-{number}.geojson')}"
        for name, value in options.items()
        for number, item in enumerate([value] if name == "bbox" else _items(value))
        if item is not None
    ]


def attributes(options: Mapping[str, Any]) -> list[str]:
    return [str(item).partition("=")[0] for name in _NAMING for item in _items(options.get(name)) if item]


def with_keywords(message: str) -> str:
    """Respell the flags in a message. What stands in quotes is the user's own text."""

    def respell(match: re.Match[str]) -> str:
        word = match.group()
        return word if word[0] == '"' else _KEYWORDS.get(word, word[2:].replace("-", "_") + "=")

    return _FLAG_OR_QUOTE.sub(respell, message)


def _items(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _text(value: Any, layer: Path) -> str:
    if hasattr(value, "__geo_interface__"):
        shapes = value.to_crs("EPSG:4326") if getattr(value, "crs", None) else value
        layer.write_text(json.dumps(shapes.__geo_interface__, default=str), encoding="ascii")
        return str(layer)
    if hasattr(value, "tolist"):
        value = value.tolist()
    match value:
        case bool():
            return str(value).lower()
        case Mapping():
            return ",".join(f"{key}={item}" for key, item in value.items())
        case list() | tuple():
            return ",".join(map(str, value))
        case datetime.datetime() | datetime.time():
            return value.replace(tzinfo=None).isoformat(timespec="seconds")
        case datetime.timedelta():
            return f"{value.total_seconds():f}s"
        case os.PathLike():
            return os.fsdecode(value)
    return str(value)
