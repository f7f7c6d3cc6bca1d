"""Set-up of a process that solves on behalf of another."""

import multiprocessing
import os
import signal
import threading


def become_worker(niceness: int) -> None:
    """Yield to the parent, leave Ctrl-C to it, and never outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(niceness)
    parent = multiprocessing.parent_process()

    def exit_with_parent() -> None:
        if parent is not None:
            parent.join()
            os._exit(0)

    threading.Thread(target=exit_with_parent, daemon=True).start()
