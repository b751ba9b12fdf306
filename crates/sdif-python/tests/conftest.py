import os
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.fixture
def repository():
    return Path(__file__).parents[3]


@pytest.fixture
def command():
    """Runs the `sdif` of SDIF_COMMAND, or else the one that is installed beside this Python."""
    program = os.environ.get("SDIF_COMMAND", Path(sys.executable).with_name("sdif"))

    def run(*arguments, text):
        ran = subprocess.run([program, *arguments], input=text.encode(), capture_output=True)
        return ran.stdout.decode() if ran.stdout or ran.returncode == 0 else None

    return run
