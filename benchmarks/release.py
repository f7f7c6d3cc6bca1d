"""The page and classroom benchmarks of an earlier commit, then of this checkout, in one run.

python -m benchmarks.release COMMIT
"""

import io
import subprocess
import sys
import tarfile
import tempfile

from tests.support.server import ROOT


def main(commit: str) -> None:
    archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
    with tempfile.TemporaryDirectory() as earlier:
        with tarfile.open(fileobj=io.BytesIO(archive)) as tree:
            tree.extractall(earlier, filter="data")
        # The page takes turns three times, since a shared machine changes its pace.
        for name in ("page", "page", "page", "classroom"):
            for label, folder in ((commit, earlier), ("this checkout", str(ROOT))):
                print(f"\n{name}, {label}", flush=True)
                subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], cwd=folder, check=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
