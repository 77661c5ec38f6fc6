"""A real virtual environment, laid out as a wheel installs, that a test may damage."""

import os
import shutil
import subprocess
import sysconfig
import venv
from pathlib import Path

from pip._vendor.distlib.scripts import ScriptMaker

from tests.minizinc_driver.driving import CHECKOUT


class Environment:
    def __init__(self, root):
        self.root = root
        self.python = root / "bin" / "python"
        self.command = root / "bin" / "fzn-sched"
        self.site = Path(sysconfig.get_path("purelib", "venv", {"base": str(root)}))
        self.package = self.site / "fzn_sched"
        self.share = self.package / "share"

    def install(self):
        venv.create(self.root, symlinks=True)
        # Another test's interpreter may be writing bytecode under a passing name.
        drafts = shutil.ignore_patterns("*.pyc.*")
        shutil.copytree(CHECKOUT / "fzn_sched", self.package, ignore=drafts)
        shutil.copytree(CHECKOUT / "mznlib", self.share / "mznlib")
        shutil.copy(CHECKOUT / "solver.msc", self.share)
        (self.site / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
        # The script that pip would write, whose first lines depend on the path.
        maker = ScriptMaker(None, str(self.command.parent))
        python = str(self.python)
        maker.executable = f'"{python}"' if " " in python else python
        maker.make("fzn-sched = fzn_sched.cli.main:main")
        return self

    def run(self, *arguments, cwd=None, **variables):
        """Run this environment's Python, away from the checkout."""
        return subprocess.run(
            [self.python, *arguments],
            cwd=cwd or self.root,
            env={**os.environ, **variables},
            capture_output=True,
            text=True,
            timeout=120,
        )
