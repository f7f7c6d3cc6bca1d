"""Sends a lesson to the player, a step at a time. The lessons are in components/lessons."""

from ..lessons import LESSONS, moved_steps
from ..lessons.frames import packed_frames
from ..lessons.message import lesson_message
from ..workers import Job
from .common.scene import Scene
from .common.visit import Scenes, View, Visit, counter, option

LESSON = option("lesson", "Lesson", LESSONS)
STEP = counter("step", "Step", 1, 99)
# Accepted from links, and passed over: the browser keeps a student's answers.
_RELEASED = (
    counter("trial", "Trial", -1, 99),
    counter("answer", "Answer", 0, 99),
    counter("picks", "Picks", 0, 2**40),
)
_SCRIPT = """from dirac_clouds.lessons import LESSONS, every_frame

frames = every_frame(LESSONS[{key!r}].steps[{place}])  # one for each position of the controls
for settings, frame in frames.items():
    print(settings, frame.readout, sep="\\n")
    for chart in frame.charts:
        print(chart.title, chart.to_dataframe(), sep="\\n")
"""


async def _scenes(visit: Visit) -> Scenes:
    key, number, workers = visit.values["lesson"], visit.values["step"] or 1, visit.workers
    key, number = moved_steps(LESSONS, key).get(number, (key, number))
    steps = LESSONS[key].steps
    opened = min(number, len(steps)) - 1
    packed: list[str | None] = [None] * len(steps)

    def scene(progress: tuple[int, int] | None = None) -> Scene:
        return Scene(
            steps[opened].title,
            lesson=lesson_message(LESSONS, key, packed, opened + 1),
            progress=progress,
            code=_SCRIPT.format(key=key, place=opened),
        )

    # The open step's first frame, then its other frames, then the other steps'.
    jobs = [
        (place, Job(packed_frames, (steps[place], True), "sweep"))
        for place in sorted(range(len(steps)), key=lambda place: (place - opened) % len(steps))
    ]
    if not workers.is_ready(jobs[0][1]):
        jobs.insert(0, (opened, Job(packed_frames, (steps[opened], False))))
    for done, (place, job) in enumerate(jobs):
        if not workers.is_ready(job):
            yield scene((done, len(jobs)))
        packed[place] = await workers.run(job)
    yield scene()


VIEW = View("Learn", _scenes, (LESSON, STEP, *_RELEASED), uses_controls=False)
