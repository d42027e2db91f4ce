"""Builds the C++ parts, the shipped rule sets among them. All else is in pyproject.toml."""

from __future__ import annotations

import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.bdist_wheel import bdist_wheel
from setuptools.command.build_ext import build_ext

sys.path.insert(0, str(Path(__file__).parent))

from cervid import _toolchain, rules
from cervid.owl.grammar_header import grammar_header
from cervid.runtime.native import compilation

LIBRARIES = {
    "cervid.owl._owl": Path("cervid/owl/cpp"),
    "cervid.runtime.native._engine": Path("cervid/runtime/native/cpp"),
    "cervid.tasks._order": Path("cervid/tasks/cpp"),
}
RULE_SETS = {
    f"cervid.runtime.native.{compilation.SHIPPED_PREFIX}{compilation.fingerprint(program)}": program
    for program in rules.precompiled()
}


class BuildLibraries(build_ext):
    def build_extensions(self) -> None:
        for stale in Path(self.build_lib).glob(f"cervid/runtime/native/{compilation.SHIPPED_PREFIX}*"):
            stale.unlink()
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            list(pool.map(self.build_extension, self.extensions))

    def build_extension(self, extension: Extension) -> None:
        target = Path(self.get_ext_fullpath(extension.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        if extension.name in RULE_SETS:
            compilation.build(RULE_SETS[extension.name], target)
            return
        folder = LIBRARIES[extension.name]
        with tempfile.TemporaryDirectory() as generated:
            Path(generated, "grammar.hpp").write_text(grammar_header(), encoding="utf-8")
            _toolchain.build_library(sorted(folder.rglob("*.cpp")), target, [folder, Path(generated)])


class WheelForAnyPython(bdist_wheel):
    """The libraries do not use Python's C API."""

    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", super().get_tag()[2]


setup(
    ext_modules=[Extension(name, [], py_limited_api=True) for name in (*LIBRARIES, *RULE_SETS)],
    cmdclass={"build_ext": BuildLibraries, "bdist_wheel": WheelForAnyPython},
)
