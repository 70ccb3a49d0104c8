"""Builds the wheel: copies the bundled data into the package, and compiles the hot modules with mypyc.

The same source runs interpreted in an editable install, where there is no C compiler, and when
UGPARSE_COMPILE=0. With UGPARSE_COMPILE=1, a failure to compile fails the build.
"""

import os
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py
from setuptools.errors import BaseError, CCompilerError

DATA = ["grammars", "lexicons", "corpora"]
# The modules to compile: these, less those below. All four backends are among them, so that comparing them stays fair.
COMPILED = {
    "features": "*",
    "grammar": "rules steps computed records",
    "grammar/lexical_objects": "trees forms describer prototypes builder",
    "parsing": "**/*",
    "pcpatr": "parses xml_output",
    "unifiers": "*",
    "unifiers/fnf": "diagram layers backend",
    "unifiers/named": "*",
}
# Little time is spent in these, or users subclass and inspect their classes, which compiled classes do not allow.
INTERPRETED = {
    "features": "notation repeats subsumption",
    "parsing": "attempts distinct best_first display made_entries parser punctuation ranking replay result "
    "settings structures tokeniser trees unsealing words",
    "unifiers": "conformance registry written_form",
}
# When some allocations fail, mypyc's library prints "out of memory" and aborts. This makes that the status for trouble.
PRELUDE = "#include <Python.h>\n#define abort() _Exit(2)\n"
# mypyc's C is mostly calls, so these passes of gcc's gain it under 1%. They take a quarter of the time to compile.
IDLE_PASSES = """tree-pta tree-dominator-opts tree-fre tree-bit-ccp tree-loop-optimize tree-sink tree-dse tree-slsr
tree-reassoc forward-propagate move-loop-invariants dse shrink-wrap ipa-pure-const if-conversion"""
CORES = min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, 8)
CHOICE = os.environ.get("UGPARSE_COMPILE")


class BuildWithData(build_py):
    def run(self):
        # pip builds in the checkout, where an earlier build may have left modules that are gone or no longer compiled.
        shutil.rmtree(Path(self.build_lib, "ugparse"), ignore_errors=True)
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

    def build_extensions(self):
        """setuptools can build extensions side by side, but not the files of one, and one holds nearly all our code."""
        compile_in_turn = self.compiler.compile

        def compile_side_by_side(sources, *arguments, **options):
            with ThreadPoolExecutor(CORES) as pool:
                return list(pool.map(lambda source: compile_in_turn([source], *arguments, **options)[0], sources))

        if self.compiler.compiler_type == "unix":
            self.compiler.compile = compile_side_by_side
            self.parallel = CORES
            if is_gcc(self.compiler.compiler_so):
                self.compiler.compiler_so += ["-w", "-ftrack-macro-expansion=0"]
                self.compiler.compiler_so += [f"-fno-{name}" for name in IDLE_PASSES.split()]
        super().build_extensions()


def is_gcc(command):
    version = subprocess.run([*command, "--version"], capture_output=True, check=False).stdout
    return b"Free Software Foundation" in version


def modules(table):
    patterns = [f"{folder}/{name}.py" for folder, names in table.items() for name in names.split()]
    return {path.as_posix() for each in patterns for path in Path("ugparse").glob(each) if path.stem != "__init__"}


def one_file_for_each_core(sources):
    """C files of about equal size that include all of `sources`. Compiled apart, each would read the headers again."""
    shares = [[] for _ in range(min(CORES, len(sources)))]
    for source in sorted(sources, key=os.path.getsize, reverse=True):
        min(shares, key=lambda share: sum(map(os.path.getsize, share))).append(source)
    # The optional parts of mypyc's library are included in one file only, and any of the others may call them.
    optional = re.findall(r"#include <(\w+_extra_ops)\.c>", "".join(Path(each).read_text("utf-8") for each in sources))
    prelude = PRELUDE + "".join(f"#include <{name}.h>\n" for name in optional)
    for number, share in enumerate(shares):
        path = Path("build", f"share{number}.c")
        includes = [Path(source).relative_to("build").as_posix() for source in share]
        path.write_text(prelude + "".join(f'#include "{name}"\n' for name in includes))
        yield str(path)


def extensions():
    if CHOICE == "0" or "bdist_wheel" not in sys.argv or sys.implementation.name != "cpython":
        return []
    from mypyc.build import mypycify

    # The build environment has none of the dependencies, which the hot modules do not use anyway.
    options = ["--config-file=", "--ignore-missing-imports", "--follow-imports=silent"]
    try:
        # This code spends its time in calls to Python's library, so -O2 doubles the time to compile and gains nothing.
        library, *stubs = mypycify(
            [*options, *sorted(modules(COMPILED) - modules(INTERPRETED))],
            opt_level="1",
            debug_level="0",
            multi_file=True,
            include_runtime_files=True,
            group_name="ugparse._compiled",
        )
    except SystemExit:
        if CHOICE == "1":
            raise
        print("ugparse will run interpreted, because this version of mypyc cannot compile it", file=sys.stderr)
        return []
    library.sources = list(one_file_for_each_core(library.sources))
    library.include_dirs.append(os.path.join("build", "ugparse"))  # where mypyc puts the headers of those files
    if sys.platform == "linux":
        library.extra_compile_args = [*library.extra_compile_args, "-fno-plt"]  # makes those calls a little cheaper
    return [library, *stubs]


setup(ext_modules=extensions(), cmdclass={"build_py": BuildWithData, "build_ext": BuildIfPossible})
