"""Prints pip constraints for the lowest version of each dependency that pyproject.toml allows a user."""

import re
import tomllib
from pathlib import Path

settings = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text("utf-8"))
requirements = settings["build-system"]["requires"] + settings["project"]["dependencies"]
for extra, more in settings["project"]["optional-dependencies"].items():
    if extra not in ("test", "lint", "bench"):
        requirements += more
for requirement in requirements:
    name, version = re.fullmatch(r"([\w-]+)(?:\[.*\])?[>~]=(.*)", requirement).groups()
    print(f"{name}=={version}")
