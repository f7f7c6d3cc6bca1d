"""The processes that compute for every dashboard."""

from .pool import WORKERS, Job, LaneName, Workers

__all__ = ["WORKERS", "Job", "LaneName", "Workers"]
