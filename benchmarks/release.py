"""The page and classroom benchmarks of an earlier commit, then of this checkout, in one run.

python -m benchmarks.release COMMIT [map]

With `map`, only the class beside a map is run, in five turns.
"""

import subprocess
import sys

from .earlier import ROOT, checked_out

# As code, since an earlier commit's module cannot be asked for one class alone.
_BESIDE_A_MAP = """
from benchmarks.classroom import asyncio, lecture, serving, time
long_jobs = ["view=stability&study=map&n=2000", "view=stability&study=spectrum&n=1200"]
with serving() as server:
    time.sleep(5)  # the first workers' imports
    asyncio.run(lecture(server.url, "30 beside a map and a full spectrum", 100, long_jobs))
"""


def main(commit: str, names: tuple[str, ...]) -> None:
    with checked_out(commit) as earlier:
        for name in names:
            program = ["-c", _BESIDE_A_MAP] if name == "map" else ["-m", f"benchmarks.{name}"]
            for label, folder in ((commit, earlier), ("this checkout", ROOT)):
                print(f"\n{name}, {label}", flush=True)
                subprocess.run([sys.executable, *program], cwd=folder, check=True)


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["map"]):
        sys.exit(__doc__)
    # In turns, since a shared machine changes its pace.
    main(sys.argv[1], ("map",) * 5 if sys.argv[2:] else ("page", "page", "page", "classroom"))
