"""Finds the constants that the source marks with fitted()."""

import re
from pathlib import Path


def marked_in(source: str) -> dict[str, float]:
    """Raises if a call's value is no plain number, since it would never be fitted."""
    calls = re.findall(r'\bfitted\(\s*"([^"]+)",\s*([^)]*)\)', source)
    return {name: float(value.replace("'", "")) for name, value in calls}


def marked_constants(root: Path) -> dict[str, float]:
    return marked_in("".join(path.read_text() for path in sorted(root.glob("lib/*/*/*.cpp"))))
