#!/usr/bin/env python3
"""Fails if some files of one crate need each other.

usage: .ci/circles.py CRATE...

A file needs the files that define what it names through `crate::`, `super::` or one of its own
modules. Declaring a module and re-exporting from it is no need. Tests and comments do not count.
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

Module = tuple[str, ...]

USE = re.compile(r"(?m)^ *(pub(?:\([^)]*\))? )?use ([^;]+);")
PATH = re.compile(r"(?<![\w:])\w+(?:::\w+)+")


def code_of(file: Path) -> str:
    without_tests = file.read_text().split("#[cfg(test)]\nmod ")[0]
    return re.sub(r"(?m)^\s*//.*", "", without_tests)


def paths_in(tree: str) -> Iterator[Module]:
    """The paths of a `use` tree such as `a::{b, c::{d, e}}`."""
    prefixes: list[Module] = [()]
    for text, mark in re.findall(r"([^{},]*)([{},]|$)", tree):
        names = tuple(re.findall(r"\w+", text.split(" as ")[0]))
        if mark == "{":
            prefixes.append(prefixes[-1] + names)
        elif names:
            yield prefixes[-1] + tuple(name for name in names if name != "self")
        if mark == "}":
            prefixes.pop()


class Crate:
    def __init__(self, source: Path) -> None:
        self.code: dict[Module, str] = {}
        for file in source.rglob("*.rs"):
            parts = file.relative_to(source).with_suffix("").parts
            self.code[() if parts in (("lib",), ("main",)) else parts] = code_of(file)

    def definer(self, module: Module, path: Module) -> Module | None:
        """The module that defines what `path` names in `module`, unless another crate does."""
        if path[0] not in ("crate", "super") and (*module, path[0]) not in self.code:
            return None
        for name in path:
            if name in ("crate", "super"):
                module = module[:-1] if name == "super" else ()
            elif (*module, name) in self.code:
                module = (*module, name)
            else:
                uses = (used for _, tree in USE.findall(self.code[module]) for used in paths_in(tree))
                origin = next((used for used in uses if used[-1] == name and len(used) > 1), None)
                return self.definer(module, origin) if origin else module
        return module

    def needs(self, module: Module) -> set[Module]:
        code = self.code[module]
        body = USE.sub("", code)
        paths = [tuple(path.split("::")) for path in PATH.findall(body)]
        for is_public, tree in USE.findall(code):
            paths += [path for path in paths_in(tree) if not is_public or re.search(rf"\b{path[-1]}[:(< ]", body)]
        definers = (self.definer(module, path) for path in paths)
        return {definer for definer in definers if definer is not None and definer != module}


def main() -> None:
    has_failed = False
    for folder in sys.argv[1:]:
        crate = Crate(Path(folder, "src"))
        needs = {module: crate.needs(module) for module in sorted(crate.code)}
        while True:
            try:
                graphlib.TopologicalSorter(needs).prepare()
                break
            except graphlib.CycleError as error:
                circle = error.args[1][::-1]
                print(f"{folder}: " + " needs ".join("/".join(module) or "the root" for module in circle))
                needs[circle[0]].remove(circle[1])
                has_failed = True
    sys.exit(has_failed)


if __name__ == "__main__":
    main()
