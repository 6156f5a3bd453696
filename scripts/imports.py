"""Fails if the files of a crate import one another in a circle. Cargo does the same for crates."""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

Name = tuple[str, ...]

NOT_CODE = re.compile(r"""//[^\n]*|'(?:\\.|[^'\\])'|"(?:\\.|[^"\\])*\"""", re.DOTALL)
USE = re.compile(r"\b(?:pub(?:\(\w+\))? )?use ([^;]+);")
MODULE = re.compile(r"\bmod \w+;")
PATH = re.compile(r"(?<![\w.])\w+(?:::\w+)*")


def leaves(tree: str) -> Iterator[tuple[str, Name]]:
    """The names that one `use` brings in, each with its path."""
    prefixes: list[Name] = [()]
    for path, sign in re.findall(r"([^{},]*)([{},]|$)", tree):
        path, _, alias = path.strip().partition(" as ")
        name = prefixes[-1] + tuple(part for part in path.split("::") if part not in ("", "self"))
        if sign == "{":
            prefixes.append(name)
        elif path:
            yield alias or name[-1], name
        if sign == "}":
            prefixes.pop()


@dataclass
class Module:
    file: Path
    imports: dict[str, Name]
    mentions: set[Name]

    @staticmethod
    def read(file: Path) -> "Module":
        code = NOT_CODE.sub("", file.read_text()).partition("#[cfg(test)]")[0]
        imports = dict(leaf for tree in USE.findall(code) for leaf in leaves(tree))
        body = MODULE.sub("", USE.sub("", code))
        return Module(file, imports, {tuple(path.split("::")) for path in PATH.findall(body)})


def modules(root: Path) -> dict[Name, Module]:
    """The modules below a crate's folder of sources."""
    paths = {file.relative_to(root).with_suffix("").parts: file for file in root.rglob("*.rs")}
    return {
        name[:-1] if name[-1] in ("mod", "lib", "main") else name: Module.read(file)
        for name, file in paths.items()
    }


def home(crate: dict[Name, Module], place: Name, path: Name) -> Name | None:
    """The module that defines what `path` means in the module `place`, if the crate has it."""
    if not path:
        return None
    first, rest = path[0], path[1:]
    if first in ("crate", "super"):
        return home(crate, place[:-1] if first == "super" else (), rest)
    if rest and (*place, first) in crate:
        return home(crate, (*place, first), rest)
    imported = crate[place].imports.get(first)
    if imported is None or imported == (first,):
        return place
    is_own = imported[0] in ("crate", "super") or (*place, imported[0]) in crate
    return home(crate, place, imported + rest) if is_own else None


def circle(root: Path) -> list[Path]:
    """Files that use one another in turn, if there are any."""
    crate = modules(root)
    uses = {
        module.file: {
            crate[used].file
            for path in module.mentions
            if (used := home(crate, place, path)) not in (None, place)
            and used is not None
            and (*used, path[-1]) not in crate
        }
        for place, module in crate.items()
    }
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        return list(reversed(error.args[1]))
    return []


def main() -> int:
    roots = [Path("cli"), *sorted(Path().glob("*/src"))]
    circles = [found for root in roots if (found := circle(root))]
    for found in circles:
        print("a circle of imports:", " -> ".join(map(str, found)), file=sys.stderr)
    return 1 if circles else 0


if __name__ == "__main__":
    sys.exit(main())
