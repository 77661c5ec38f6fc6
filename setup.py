"""Compile every module that has a `.pxd` beside it.

`python setup.py build_ext --inplace` makes the release build, and
`python setup.py build_ext --checked` the one with bounds assertions and sanitizers.
"""

import json
import os
import shutil
from pathlib import Path
from typing import ClassVar

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.command.build_py import build_py

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,
    "infer_types": True,
    "cdivision": True,
    "boundscheck": False,
    "wraparound": False,
    "binding": False,
    "auto_pickle": False,
}
COMMON_FLAGS = ["-std=c++17", "-Wno-sign-compare", "-Wno-unused-function"]
RELEASE_FLAGS = ["-O2", "-g0"]
SANITIZER_FLAGS = ["-fsanitize=undefined", "-fno-sanitize-recover=all"]
# Only here is a warning an error: a user's compiler may warn of more than ours does.
CHECKED_FLAGS = ["-O1", "-g1", "-fno-wrapv", "-D_GLIBCXX_ASSERTIONS", "-Werror=type-limits"]
# setuptools adds /O2 and /EHsc. Cython copies the source's comments, in UTF-8, into the C++.
MSVC_FLAGS = ["/std:c++17", "/utf-8"]


def extensions() -> list[Extension]:
    sources = (types.with_suffix(".py") for types in sorted(Path("fzn_sched").rglob("*.pxd")))
    return [
        Extension(".".join(source.with_suffix("").parts), [source.as_posix()], language="c++")
        for source in sources
        if source.exists()
    ]


class BuildExtensions(build_ext):
    user_options: ClassVar = [
        *build_ext.user_options,
        ("checked", None, "build with assertions and sanitizers, into build/checked"),
        ("only=", None, "build only the modules whose name contains this text"),
    ]
    boolean_options: ClassVar = [*build_ext.boolean_options, "checked"]

    def initialize_options(self) -> None:
        super().initialize_options()
        self.checked = False
        self.only = ""

    def finalize_options(self) -> None:
        if self.checked:
            self.build_lib, self.build_temp = "build/checked", "build/checked-objects"
        self.parallel = self.parallel or os.cpu_count()
        super().finalize_options()

    def run(self) -> None:
        self.extensions = [module for module in self.extensions if self.only in module.name]
        translated = cythonize(
            self.extensions,
            build_dir="build/cpp",
            compiler_directives=DIRECTIVES,
            nthreads=self.parallel,
        )
        sources = {module.name: module.sources for module in translated}
        for module in self.extensions:
            module.sources = sources[module.name]
        super().run()

    def build_extension(self, module: Extension) -> None:
        if self.compiler.compiler_type == "msvc":
            module.extra_compile_args = MSVC_FLAGS
        else:
            flags = CHECKED_FLAGS + SANITIZER_FLAGS if self.checked else RELEASE_FLAGS
            module.extra_compile_args = COMMON_FLAGS + flags
            module.extra_link_args = SANITIZER_FLAGS if self.checked else []
        super().build_extension(module)


class BuildPackage(build_py):
    """Also puts `solver.msc` and `mznlib/` in the wheel, under `fzn_sched/share`."""

    def run(self) -> None:
        super().run()
        if self.editable_mode:
            return
        share = Path(self.build_lib, "fzn_sched", "share")
        shutil.rmtree(share, ignore_errors=True)
        shutil.copytree("mznlib", share / "mznlib")
        configuration = json.loads(Path("solver.msc").read_text(encoding="utf-8"))
        # The checkout's path to the command means nothing once installed: look on PATH.
        configuration["executable"] = "fzn-sched"
        text = json.dumps(configuration, indent=2, ensure_ascii=False)
        (share / "solver.msc").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    # pip compiles in a folder that it throws away, so the Makefile installs first and builds after.
    compiled = [] if os.environ.get("FZN_SCHED_SKIP_COMPILING") else extensions()
    setup(ext_modules=compiled, cmdclass={"build_ext": BuildExtensions, "build_py": BuildPackage})
