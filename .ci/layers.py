#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Checks that each folder includes only those that it stands on; see doc/architecture.md."""

import re
import sys
from pathlib import Path
from typing import Iterator, Optional

ROOT = Path(__file__).resolve().parent.parent
NS3 = "ns-3"
# What each folder stands on directly. It may also include all that those stand on.
STANDS_ON: dict[str, list[str]] = {
    NS3: [],
    "model/core": [],
    "model/network": ["model/core"],
    "model/graph": ["model/network"],
    "model/deployment": ["model/network"],
    "model/solver": ["model/graph", "model/deployment"],
    "model/plan/problem": ["model/solver"],
    "model/plan/route": ["model/plan/problem"],
    "model/plan/size": ["model/plan/route"],
    "model/plan/evaluate": ["model/plan/route"],
    "model/plan/bounds": ["model/plan/problem"],
    "model/plan/place": ["model/plan/size", "model/plan/evaluate", "model/plan/bounds"],
    "model/plan": ["model/plan/place"],
    "model/mac": ["model/deployment", NS3],
    "model/medium": ["model/mac"],
    "model/sim": ["model/medium", "model/plan"],
    "model/io": ["model/sim"],
    "helper": ["model/io"],
    "utils/cli": ["helper"],
}
# The layers above the planner use only these of its headers.
OFFERED_BY_PLAN = {"ns3/delay-sched-plan.h", "plan/forecast.h", "plan/given.h", "plan/seam.h"}
# Scripts written against the first release get the results through the MAC's header.
EXCEPTIONS = {("model/mac/delay-sched-mac.h", "ns3/delay-sched-results.h")}
SOURCES = sorted(
    path
    for folder in ("model", "helper", "utils", "test", "examples")
    for path in (ROOT / folder).rglob("*")
    if path.suffix in (".h", ".cc")
)
PUBLIC = {f"ns3/{path.name}": path for path in SOURCES if path.match("delay-sched-*.h")}


def layer_of(path: Path) -> Optional[str]:
    return next((layer for layer in STANDS_ON if path.is_relative_to(ROOT / layer)), None)


def reach(layer: str) -> set[str]:
    return {layer}.union(*(reach(below) for below in STANDS_ON[layer]))


def complaint(source: Path, name: str, quoted: bool) -> Optional[str]:
    if ".." in name.split("/"):
        return "climbs with '..'"
    own = layer_of(source)
    if own is None:
        return "is in no listed folder" if source.is_relative_to(ROOT / "model") else None
    found = [path for path in (source.parent / name, ROOT / "model" / name) if path.is_file()]
    if name in PUBLIC:
        other = layer_of(PUBLIC[name])
    elif name.startswith("ns3/"):
        other = "helper" if name == "ns3/delay-sched-module.h" else NS3
    elif source in PUBLIC.values() and (quoted or re.search(r"[./]", name)):
        return "is a private or third-party header, which no public header may include"
    elif quoted and found:
        other = layer_of(found[0])
    else:
        return "is not found from model/" if quoted else None
    if other and other.startswith("model/plan") and not own.startswith("model/plan"):
        if name not in OFFERED_BY_PLAN:
            return "is not one of the headers that the planner offers"
    if other in reach(own) or (source.relative_to(ROOT).as_posix(), name) in EXCEPTIONS:
        return None
    return f"belongs to {other}, on which {own} does not stand"


def complaints() -> Iterator[str]:
    for source in SOURCES:
        for number, line in enumerate(source.read_text(encoding="utf-8").splitlines(), 1):
            match = re.match(r'\s*#\s*include\s*([<"])([^>"]+)', line)
            if match and (text := complaint(source, match[2], match[1] == '"')):
                yield f"{source.relative_to(ROOT)}:{number}: {match[2]} {text}"


if __name__ == "__main__":
    sys.exit("\n".join(complaints()) or None)
