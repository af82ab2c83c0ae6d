"""Compiles the engine's busiest modules with mypyc, and imports those in place of their source.

A build lives in a folder named after a hash of the source, so it is never used for any other source. This
file needs only the standard library, because `./run` and the wheel's build run it by itself.
"""

import hashlib
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path
from types import ModuleType

ROOT = Path(__file__).resolve().parents[2]
SWITCH = "PARKETT_PLAIN_ENGINE"

# What an order passes through. The rest runs too seldom to repay the time that compiling it takes.
MODULES = (
    *("auction_price", "book", "engine", "frequent", "levels", "marks"),
    *("matching", "ranks", "routine", "state", "ticks"),
)

_SUFFIX = EXTENSION_SUFFIXES[0]  # names the Python version and the platform
_SETUP = """
from mypyc.build import mypycify
from setuptools import setup

setup(packages=[], ext_modules=mypycify({sources}, opt_level="1", debug_level="0", group_name="parkett"))
"""


@dataclass(frozen=True)
class Build:
    """The compiled form of the engine's source as it is now, whether or not it has been made."""

    source: Path
    folder: Path

    @classmethod
    def of(cls, root: Path = ROOT) -> "Build":
        source = root / "trading" / "engine"
        digest = hashlib.sha256(f"{_SUFFIX}{MODULES}{_SETUP}".encode())
        for path in sorted(source.glob("*.py")):
            digest.update(path.name.encode() + path.read_bytes())
        return cls(source, root / "trading" / ".compiled" / digest.hexdigest()[:16])

    @property
    def failure(self) -> Path:
        return self.folder.with_suffix(".log")

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        """Makes it a finder for `sys.meta_path`."""
        if name.startswith(("trading.engine.", "parkett__mypyc")):
            library = self.folder / (name.replace(".", "/") + _SUFFIX)
            if library.exists():
                return spec_from_file_location(name, library)
        return None

    def make(self) -> None:
        """Leaves either the folder or the log of the failure, and nothing of earlier builds."""
        self.folder.parent.mkdir(exist_ok=True)
        with tempfile.TemporaryDirectory(dir=self.folder.parent) as temporary:
            work = Path(temporary)
            shutil.copytree(self.source, work / "trading" / "engine")
            (work / "trading" / "__init__.py").touch()
            (work / "mypy.ini").write_text("[mypy]\n")  # or mypy would find the project's, and load Django
            sources = [f"trading/engine/{module}.py" for module in MODULES]
            (work / "setup.py").write_text(_SETUP.format(sources=sources))
            command = [sys.executable, "setup.py", "build_ext", "--build-lib=lib"]
            result = subprocess.run(command, cwd=work, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
            if result.returncode:
                self.failure.write_bytes(result.stdout)
            elif not self.folder.exists():
                (work / "lib").rename(self.folder)
        for earlier in self.folder.parent.glob("[0-9a-f]" * 16 + "*"):
            if earlier.is_file() and earlier != self.failure:
                earlier.unlink()
            elif earlier.is_dir() and earlier != self.folder:
                shutil.rmtree(earlier)


def switched_off() -> bool:
    return bool(os.environ.get(SWITCH))


def use_compiled_engine() -> None:
    """If it has been built. Call it before anything imports the engine: the two forms do not mix."""
    if not switched_off() and "trading.engine" not in sys.modules and (build := Build.of()).folder.is_dir():
        sys.meta_path.insert(0, build)


def compile_engine(root: Path = ROOT) -> Path | None:
    """The build's folder, made if need be. None means plain Python, which does the same more slowly."""
    if switched_off():
        return None
    build = Build.of(root)
    if not build.folder.is_dir() and (obstacle := _try_to_make(build)):
        print(f"parkett: the engine runs as plain Python, because {obstacle}", file=sys.stderr)
        return None
    return build.folder


def _try_to_make(build: Build) -> str | None:
    compiler = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")[0]
    if not shutil.which(compiler):
        return f"there is no C compiler ({compiler})"
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        return "Python's C headers are missing (on Debian: python3-dev)"
    if not build.failure.exists():
        print("parkett: compiling the engine; this takes under a minute, once", file=sys.stderr)
        try:
            build.make()
        except OSError as error:
            return f"compiling failed: {error}"
    return None if build.folder.is_dir() else f"compiling failed; delete {build.failure} to try again"


if __name__ == "__main__":
    compile_engine()
