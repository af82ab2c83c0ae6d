"""Puts compiled translations into the wheel, and the compiled engine if this machine can make it."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class Compile(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        config = root / "exchange" / "config"
        runpy.run_path(str(config / "catalogues.py"))["compile_catalogues"](root / "exchange" / "locale")
        if folder := runpy.run_path(str(config / "compiled.py"))["compile_engine"](root):
            build_data["force_include"][str(folder)] = str(folder.relative_to(root))
            build_data.update(pure_python=False, infer_tag=True)
