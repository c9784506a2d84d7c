"""What the tests in a real window share: a user with empty folders and an X server, and a way to wait."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Callable

WIDTH, HEIGHT = 640, 360
PATIENCE = float(os.environ.get("PATIENCE", 120))


def fail(why: str) -> None:
    sys.exit(f"{Path(sys.argv[0]).name}: {why}")


def wait_for(what: str, holds: Callable[[], object]) -> float:
    """The seconds until `holds`. Nothing here sleeps and hopes, so a busy machine only makes the test slower."""
    start = time.monotonic()
    while not holds():
        if time.monotonic() - start > PATIENCE:
            fail(f"gave up waiting for {what}")
        time.sleep(0.005)
    return time.monotonic() - start


class Desk(ExitStack):
    """Leaving it ends all that it started, and removes `folder`. The screen is the XWD file `Xvfb_screen0` there."""

    def __enter__(self) -> "Desk":
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory()))
        os.environ.update({f"XDG_{kind}_HOME": str(self.folder / kind) for kind in ("CACHE", "CONFIG", "DATA")})
        flags = ["-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-nolisten", "tcp", "-noreset"]
        quietly = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
        server = self.start("Xvfb", *flags, "-fbdir", self.folder, **quietly)
        os.environ["DISPLAY"] = f":{server.stdout.readline().strip()}"
        return self

    def start(self, *command: str | Path, **options: Any) -> subprocess.Popen:
        process = self.enter_context(subprocess.Popen(command, **options))
        self.callback(process.terminate)
        return process
