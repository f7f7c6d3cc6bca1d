"""Run views with no server and no worker processes."""

import asyncio

from components.shell.state import DEFAULTS
from components.views.common.visit import Visit
from components.views.running import scenes_of


class InlineWorkers:
    def is_ready(self, job):
        return False

    async def run(self, job):
        return job.function(*job.arguments)


def visit(**values):
    return Visit(DEFAULTS | values, InlineWorkers())


def shown(**values):
    async def collect():
        return [each async for each in scenes_of(visit(**values))]

    return asyncio.run(collect())


def scenes(**values):
    return [each.scene for each in shown(**values)]
