"""`check.py ROOT_FILE [LAYERS_FILE]` fails unless a crate's imports go one way.

No sibling modules, at any depth, may import each other, directly or by way of more siblings. A module's imports count
for all that hold it. With a list of layers, no top module may import one of a higher layer.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

from modules import Module, Names, read_crate

# For each importer and each sibling that it imports, the places where it does.
Graph = dict[Names, dict[Names, set[str]]]


def sibling_imports(root: Module) -> Graph:
    """An import of `a::c::y` by `a::b::x` is one of `a::c` by its sibling `a::b`."""
    graph: Graph = {}
    for module in root.family():
        for target, place in module.imports():
            for depth, (ours, theirs) in enumerate(zip(module.names, target.names, strict=False), start=1):
                if ours != theirs:
                    graph.setdefault(module.names[:depth], {}).setdefault(target.names[:depth], set()).add(place)
                    break
    return graph


def reachable(graph: Graph, start: Names) -> set[Names]:
    found: set[Names] = set()
    waiting = [start]
    while waiting:
        fresh = graph.get(waiting.pop(), {}).keys() - found
        found |= fresh
        waiting += fresh
    return found


def cycles(graph: Graph) -> Iterator[str]:
    reach = {importer: reachable(graph, importer) for importer in graph}
    groups = {tuple(sorted(other for other in reach[one] if one in reach.get(other, ()))) for one in graph}
    for group in sorted(groups - {()}):
        yield "\n    ".join(
            [f"{', '.join('::'.join(names) for names in group)} import each other:"]
            + [
                f"{importer[-1]} imports {imported[-1]} at {', '.join(sorted(places)[:3])}"
                for importer in group
                for imported, places in sorted(graph[importer].items())
                if imported in group
            ]
        )


def upward_imports(root: Module, layers: str) -> Iterator[str]:
    lines = [line for line in layers.splitlines() if not line.startswith("#")]
    depth = {name: index for index, line in enumerate(lines) for name in line.split()}
    if unlisted := sorted({"crate", *root.children} - depth.keys()):
        yield f"the list of layers lacks {', '.join(unlisted)}"
        return
    for top in root.children:
        for module in root.children[top].family():
            for target, place in module.imports():
                if depth[target.names[0] if target.names else "crate"] < depth[top]:
                    yield f"{module} imports {target}, of a higher layer, at {place}"


def main() -> int:
    root = read_crate(Path(sys.argv[1]))
    faults = list(cycles(sibling_imports(root)))
    if len(sys.argv) > 2:
        faults += sorted(set(upward_imports(root, Path(sys.argv[2]).read_text(encoding="utf-8"))))
    for fault in faults:
        print(f"error: {fault}")
    print(f"{sys.argv[1]}: {len(list(root.family()))} modules, {len(faults)} faults")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
