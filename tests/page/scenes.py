"""Run views with no server and no worker processes."""

import asyncio

from components.shell.state import DEFAULTS
from components.views import VIEWS
from components.views.visit import Visit


class InlineWorkers:
    def is_ready(self, job):
        return False

    async def run(self, job):
        return job.function(*job.arguments)


def visit(**values):
    return Visit(DEFAULTS | values, InlineWorkers())


def scenes(**values):
    async def collect():
        opened = visit(**values)
        return [scene async for scene in VIEWS[opened.values["view"]].scenes(opened)]

    return asyncio.run(collect())
