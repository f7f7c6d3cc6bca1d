"""The processes that compute for every dashboard, and the loop that waits for them."""

from .pool import WORKERS, Job, LaneName, Runner, Threads, Workers, owned

__all__ = ["WORKERS", "Job", "LaneName", "Runner", "Threads", "Workers", "owned"]
