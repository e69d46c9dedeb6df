"""Reads a crate's modules from its source, and finds which of them each one imports.

It works on tokens, so it sees every target's `cfg` at once, and the paths inside macros. It leaves out what is under
`#[cfg(test)]`. Knowing no types, it cannot see where a method is defined.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

TOKEN = re.compile(
    r"""//[^\n]* | /\*.*?\*/                                # comments
      | [bc]?r(?P<hashes>\#*)".*?"(?P=hashes)               # raw strings
      | "(?:\\.|[^"\\])*" | '(?:\\.[^']*|[^'\\])'           # strings and characters
      | \w+ | :: | \S""",
    re.VERBOSE | re.DOTALL,
)
OPENING, CLOSING = ("(", "[", "{"), (")", "]", "}")
DEFINERS = ("fn", "struct", "enum", "union", "trait", "type", "const", "static")

Names = tuple[str, ...]


@dataclass(eq=False)
class Module:
    """`names` is its path from the root, such as `("mul", "fft")`."""

    names: Names
    parent: Module | None
    children: dict[str, Module] = field(default_factory=dict)
    items: set[str] = field(default_factory=set)
    # What `use` binds to each name; a name has several paths under different `cfg`s. Globs are under `*`.
    bindings: dict[str, list[Names]] = field(default_factory=dict)
    # Each path in its code, and the first place where it stands.
    mentions: dict[Names, str] = field(default_factory=dict)

    def __str__(self) -> str:
        return "::".join(self.names) or "crate"

    def family(self) -> Iterator[Module]:
        """This module and all below it."""
        yield self
        for child in self.children.values():
            yield from child.family()

    def imports(self) -> Iterator[tuple[Module, str]]:
        """The modules that its paths lead to, with the place of each path."""
        for path, place in self.mentions.items():
            # A lone name is a local one, or was counted at its `use`, unless a glob brings it.
            if len(path) > 1 or "*" in self.bindings:
                yield from ((module, place) for module in self.follow(path, frozenset()))

    def follow(self, path: Names, seen: frozenset[tuple[Module, str]]) -> list[Module]:
        """The module that defines `path`, after each that re-exports it on the way. Empty if it is not the crate's.

        `seen` holds the names that are being looked up, since `use` can lead in a circle.
        """
        if not path:
            return [self]
        name, rest = path[0], path[1:]
        if name in ("self", "*"):
            return self.enter(rest, seen)
        if name in ("crate", "super") and self.parent:
            return self.parent.enter(path if name == "crate" else rest, seen)
        if name == "crate":
            return self.enter(rest, seen)
        if name in self.children:
            return self.children[name].enter(rest, seen)
        if name in self.items and name not in self.bindings:
            return [self]
        if (self, name) in seen:
            return []
        paths = self.bindings.get(name) or [(*glob[:-1], name) for glob in self.bindings.get("*", [])]
        trails = [self.follow(bound + rest, seen | {(self, name)}) for bound in paths]
        if name not in self.bindings:
            trails = [trail for trail in trails if any(module.declares(name) for module in trail)]
        found = [module for trail in trails for module in trail]
        # The root re-exports for the crate's users, and is no part of what it passes on.
        return [self, *found] if found and self.parent else found

    def enter(self, path: Names, seen: frozenset[tuple[Module, str]]) -> list[Module]:
        """As `follow`, for a path that names this module: what cannot be traced further, as a macro's work, is its."""
        return self.follow(path, seen) or [self]

    def declares(self, name: str) -> bool:
        return name in self.items or name in self.children or name in self.bindings


class Source:
    """The tokens of one file, and a place among them."""

    def __init__(self, file: Path) -> None:
        self.file, self.text, self.at = file, file.read_text(encoding="utf-8"), 0
        self.tokens = [token for token in TOKEN.finditer(self.text) if not token[0].startswith(("//", "/*"))]

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead][0] if self.at + ahead < len(self.tokens) else ""

    def take(self) -> str:
        self.at += 1
        return self.peek(-1)

    def eat(self, *tokens: str) -> bool:
        found = all(self.peek(ahead) == token for ahead, token in enumerate(tokens))
        self.at += len(tokens) * found
        return found

    def place(self) -> str:
        line = 1 + self.text.count("\n", 0, self.tokens[self.at].start())
        return f"{self.file}:{line}"

    def skip_item(self) -> None:
        """Steps over an item, a statement, a field or an arm: to its `;` or last `}`, or the end of what holds it."""
        depth = 0
        while self.peek() and (depth > 0 or self.peek() not in CLOSING):
            token = self.take()
            depth += (token in OPENING) - (token in CLOSING)
            if depth == 0 and token in (";", "}"):
                return

    def use_tree(self, prefix: Names) -> Iterator[tuple[str, Names]]:
        """Each name that the tree binds, with its path."""
        if self.eat("{"):
            while not self.eat("}"):
                yield from self.use_tree(prefix)
                self.eat(",")
            return
        self.eat("$")
        name = "::" if self.peek() == "::" else self.take()
        path = prefix if name == "self" and prefix else (*prefix, name)
        if self.eat("::"):
            yield from self.use_tree(path)
        else:
            yield self.take() if self.eat("as") else path[-1], path

    def read_into(self, module: Module, folder: Path, inline: bool = False) -> None:
        """Reads up to the end of the module, whose children's files are in `folder`."""
        depth, path_attribute = 0, ""
        while self.peek():
            if self.eat("#", "[", "cfg", "(", "test", ")", "]") or self.eat("#", "[", "cfg", "(", "all", "(", "test"):
                while self.peek(-1) != "]":
                    self.take()
                self.skip_item()
            elif self.eat("#", "[", "path", "="):
                path_attribute = self.take().strip('"')
            elif self.peek() == "mod" and self.peek(2) in (";", "{"):
                self.read_child(module, folder, path_attribute, inline)
                path_attribute = ""
            elif self.peek(1) != "<" and self.eat("use"):
                place = self.place()
                for name, path in self.use_tree(()):
                    module.bindings.setdefault(name, []).append(path)
                    module.mentions.setdefault(path if len(path) > 1 else (*path, "self"), place)
            elif self.eat("macro_rules", "!") or (depth == 0 and self.peek() in DEFINERS and self.take()):
                module.items.add(self.peek())
            elif self.peek().isidentifier():
                self.read_path(module)
            else:
                token = self.take()
                depth += (token == "{") - (token == "}")
                if depth < 0:
                    return

    def read_path(self, module: Module) -> None:
        is_member, place, path = self.peek(-1) in (".", "::") and self.peek(-2) != ".", self.place(), [self.take()]
        while self.peek(1).isidentifier() and self.eat("::"):
            path.append(self.take())
        # `pub(crate)` and `pub(super)` import nothing.
        if not is_member and path not in (["crate"], ["super"]):
            module.mentions.setdefault(tuple(path), place)

    def read_child(self, module: Module, folder: Path, path_attribute: str, inline: bool) -> None:
        _, name, opening = self.take(), self.take(), self.take()
        child = module.children.setdefault(name, Module((*module.names, name), module))
        # Outside inline modules, a given path starts from the file's own folder.
        given = (folder if inline else self.file.parent) / path_attribute
        if opening == "{":
            self.read_into(child, given if path_attribute else folder / name, inline=True)
        elif path_attribute:
            Source(given).read_into(child, given.parent)
        else:
            file = folder / f"{name}.rs"
            Source(file if file.exists() else folder / name / "mod.rs").read_into(child, folder / name)


def read_crate(root_file: Path) -> Module:
    root = Module((), None)
    Source(root_file).read_into(root, root_file.parent)
    return root
