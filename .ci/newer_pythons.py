"""Prints a working Python of each version above this one, oldest first. It looks on PATH and in pyenv."""

import os
import subprocess
import sys
from pathlib import Path

pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
folders = [*map(Path, os.get_exec_path()), *sorted(pyenv.glob("versions/*/bin"), reverse=True)]
for minor in range(sys.version_info.minor + 1, 30):
    for python in (folder / f"python3.{minor}" for folder in folders):
        # pyenv leaves stubs on PATH that do not run, and Debian ships venv's pip apart from Python.
        if (
            os.access(python, os.X_OK)
            and not subprocess.run([python, "-c", "import ensurepip"], capture_output=True).returncode
        ):
            print(python)
            break
