"""The processes that compute for every dashboard, and the loop that waits for them."""

from .pool import WORKERS, Job, LaneName, Threads, Workers

__all__ = ["WORKERS", "Job", "LaneName", "Threads", "Workers"]
