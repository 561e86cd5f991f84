"""Write `keys.md`, the reference to the project file, from its schema: `python docs/write_keys.py`."""

import json
from collections.abc import Iterator
from pathlib import Path

from stm_bridge.project.key_guide import GuidedKey, keys_of
from stm_bridge.project.schema import Project

PAGE = Path(__file__).with_name("keys.md")
_HEAD = """# The keys of a project file

<!-- Written from the schema by docs/write_keys.py. -->

Keys in bold are required, and a value after `=` is the default. A table in double brackets can be given many times.
These keys stand at the top of [the file](project-file.md), before any table:"""


def page() -> str:
    """The whole reference."""
    return "\n\n".join([_HEAD, *_sections(Project, "", "", set(), {})]) + "\n"


def _sections(table: type, path: str, name: str, shown: set[type], homes: dict[str, str]) -> Iterator[str]:
    """A table, or a key with the same words, is only named where it recurs. `homes` has where each line first stood."""
    keys = list(keys_of(table).values())
    inner = [key for key in keys if key.table and key.table not in shown]
    shown.update(key.table for key in inner if key.table)
    by_home: dict[str, list[GuidedKey]] = {name: []}
    for key in keys:
        if key not in inner:
            by_home.setdefault(homes.setdefault(_line(key), name), []).append(key)
    lines = [_line(key) for key in by_home.pop(name)]
    lines += [f"- {', '.join(map(_name, repeated))}: As under {home}." for home, repeated in by_home.items()]
    yield "\n".join(lines)
    for key in inner:
        title = f"`[[{path}{key.name}]]`" if key.is_list else f"`[{path}{key.name}]`"
        yield f"{'###' if path else '##'} {title}\n\n{key.meaning}"
        yield from _sections(key.table or table, f"{path}{key.name}.", title, shown, homes)


def _name(key: GuidedKey) -> str:
    return f"**`{key.name}`**" if key.is_required else f"`{key.name}`"


def _line(key: GuidedKey) -> str:
    name = _name(key) if key.default in (None, "", ()) else f"`{key.name} = {_typed(key.default)}`"
    return f"- {name}{f' ({key.unit})' if key.unit else ''}: {key.meaning}"


def _typed(default: object) -> str:
    return f"{default:g}" if isinstance(default, float) else json.dumps(default).replace(".0", "")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
