"""Builds the wheel: copies the bundled data into the package, and compiles the hot modules with mypyc.

The same source runs interpreted in an editable install, where there is no C compiler, and when
UGPARSE_COMPILE=0. With UGPARSE_COMPILE=1, a failure to compile fails the build.
"""

import os
import shutil
import sys
from pathlib import Path

from setuptools import setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import BaseError, CCompilerError

DATA = ["grammars", "lexicons", "corpora"]
# All four backends are compiled, so that comparing them stays fair.
HOT = {
    "features": "values dag work workspace unification lattice description locations cases codec",
    "grammar": "rules steps computed records",
    "parsing": "automaton transitions quick_check combiner edges neighbours openings chart forest twins readings",
    "unifiers": "protocol dnf kasper",
    "unifiers/fnf": "diagram layers backend",
    "unifiers/named": "formula choice_tree rewriting tidying unfolding backend",
}
CHOICE = os.environ.get("UGPARSE_COMPILE")


class BuildWithData(build_py):
    def run(self):
        super().run()
        if not self.editable_mode:
            for folder in DATA:
                shutil.copytree(folder, Path(self.build_lib, "ugparse", "data", folder), dirs_exist_ok=True)


class BuildIfPossible(build_ext):
    """All of the compiled modules or none: they call each other directly."""

    def run(self):
        try:
            super().run()
        except (BaseError, CCompilerError, OSError) as error:
            if CHOICE == "1":
                raise
            print(f"ugparse will run interpreted, because it could not be compiled: {error}", file=sys.stderr)
            for output in self.get_outputs():
                Path(output).unlink(missing_ok=True)
            self.extensions = []


def extensions():
    if CHOICE == "0" or "bdist_wheel" not in sys.argv or sys.implementation.name != "cpython":
        return []
    from mypyc.build import mypycify

    modules = [f"ugparse/{folder}/{name}.py" for folder, names in HOT.items() for name in names.split()]
    # The build environment has none of the dependencies, which the hot modules do not use anyway.
    options = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent"]
    try:
        return mypycify([*options, *modules], opt_level="2", debug_level="0", group_name="ugparse._compiled")
    except SystemExit:
        if CHOICE == "1":
            raise
        print("ugparse will run interpreted, because this version of mypyc cannot compile it", file=sys.stderr)
        return []


setup(ext_modules=extensions(), cmdclass={"build_py": BuildWithData, "build_ext": BuildIfPossible})
