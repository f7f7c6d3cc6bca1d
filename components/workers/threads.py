"""Jobs for a potential that is a Python function, which another process could not import."""

import asyncio
from typing import Any, TypeVar

from .pool import Job

T = TypeVar("T")


class Threads:
    """Stands in for `Workers`. Only the core's cache is used, as it notices a changed function."""

    def is_ready(self, job: Job[Any]) -> bool:
        return False

    async def run(self, job: Job[T]) -> T:
        return await asyncio.to_thread(job.function, *job.arguments)
