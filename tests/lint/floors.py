"""Fails if an include points upwards, or sideways between methods, emit and verify."""

import re
import sys
from pathlib import Path

FLOORS = [
    ["core/base"],
    ["core/algebra"],
    ["core/model"],
    ["core/methods", "core/emit", "core/verify"],
    ["core/targets"],
    ["core/driver"],
    ["proto"],
    ["server"],
]
HEIGHT = {folder: height for height, floor in enumerate(FLOORS) for folder in floor}


def folder_of(path: str) -> str | None:
    spellings = (path, f"core/{path}")
    return next((f for f in HEIGHT for p in spellings if p.startswith(f"{f}/")), None)


def faults() -> list[str]:
    found = []
    for own in HEIGHT:
        for path in sorted(Path(own).rglob("*.[ch]")):
            for included in re.findall(r'^#include "(.+)"', path.read_text(), re.MULTILINE):
                other = folder_of(included)
                if other and other != own and HEIGHT[other] >= HEIGHT[own]:
                    found.append(f"{path} includes {included}, which is not below it")
    return found


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
