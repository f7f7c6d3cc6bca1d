// Plays a lesson (LessonMessage in messages/lessons.py), in the dashboard or on a static page.
// It goes elsewhere by `kit.send(action)` or, if there is a `kit.address(action)`, by links.

import {element, setProperties, setText} from "../common/dom.js"
import {createContents} from "./contents.js"
import {unpackFrames} from "./frames.js"
import {buildQuestion, counted, scoreText} from "./question.js"
import {createLessonStage} from "./stage.js"

function buildCopy(code) {
  return element("button", {type: "button", className: "lesson-copy", onclick() {
    getSelection().selectAllChildren(code)
    // The clipboard API needs https, which a classroom server seldom has.
    if (document.execCommand("copy")) setText(this, "Copied")
  }}, "Copy")
}

export function createLesson(container, kit) {
  const contents = createContents(wayTo)
  const title = element("h2", {tabIndex: -1})
  const steps = element("nav", {className: "lesson-row", ariaLabel: "Steps"})
  const text = element("div", {className: "lesson-text prose"})
  const question = element("div", {className: "lesson-question"})
  const onward = element("div", {className: "lesson-onward lesson-row"})
  const choiceText = element("div", {className: "lesson-choice prose"})
  const stage = createLessonStage(kit, (frame) => {
    aim(explore, {set: frame.explore, reset: true})
    showProse(choiceText, frame.text)
  })
  const root = element(
    "section", {className: "lesson", hidden: true}, contents.element, element("div", {className: "lesson-head"}, title, steps),
    element("div", {className: "lesson-body"}, text, stage.element, choiceText, question, onward),
  )
  container.append(root)

  const works = new Map() // by lesson and step: the controls' places, the answer and the score
  const explore = way("", "lesson-explore")
  let lesson = null
  let number = 0 // of the step in sight
  let awaited = null // a step that is in sight already, and that the server has yet to confirm
  let shown = {}

  function way(label, className = "") {
    return element(kit.address ? "a" : "button", {className: `lesson-way ${className}`}, label)
  }

  function aim(target, action, before = () => {}) {
    if (kit.address) {
      const href = kit.address(action)
      if (href) target.href = href
    } else {
      target.onclick = () => {
        before()
        kit.send(action)
      }
    }
    return target
  }

  function wayTo(key, step, label) {
    return aim(way(label), {set: {lesson: key, step: step > 1 ? `${step}` : "auto"}}, () => {
      awaited = key === lesson.key ? step : null
      if (awaited) showStep(step)
    })
  }

  function workOn(step) {
    const key = `${lesson.key} ${step}`
    if (!works.has(key)) works.set(key, {})
    return works.get(key)
  }

  // A step's own links. A static page has none to a dashboard, unless it was built for one.
  function buildLinks(links) {
    return links.flatMap(([label, to]) => {
      if (to.lesson) return lesson.contents.some(({key}) => key === to.lesson) ? [wayTo(to.lesson, Number(to.step) || 1, `${label} →`)] : []
      const link = aim(way(`${label} →`), {set: to, reset: true})
      return kit.address && !link.href ? [] : [link]
    })
  }

  function showWays(step) {
    const place = lesson.contents.findIndex(({key}) => key === lesson.key)
    const [before, current, after] = [-1, 0, 1].map((offset) => lesson.contents[place + offset])
    const count = lesson.steps.length
    contents.show(lesson.contents, current)
    steps.hidden = count < 2
    steps.replaceChildren("Step", ...lesson.steps.map((_, i) =>
      setProperties(wayTo(lesson.key, i + 1, `${i + 1}`), {ariaLabel: `Step ${i + 1}`, ariaCurrent: i + 1 === number ? "step" : null})))
    const back = number > 1 ? wayTo(lesson.key, number - 1, "← Back") : before && wayTo(before.key, before.steps, "← Back")
    const nextLesson = after && wayTo(after.key, 1, after.deeper === current.deeper ? "Next lesson →" : "Go deeper →")
    const ways = [number < count ? wayTo(lesson.key, number + 1, "Next step →") : nextLesson, ...buildLinks(step.links)].filter(Boolean)
    ways[0]?.classList.add("primary")
    onward.replaceChildren(...[back, ...ways, explore].filter(Boolean))
  }

  function showProse(target, html) {
    if (target.html === html) return
    target.innerHTML = target.html = html // the lesson's own Markdown, never a visitor's text
    for (const link of target.querySelectorAll("a")) setProperties(link, {target: "_blank", rel: "noopener"})
    for (const code of target.querySelectorAll("pre code")) setProperties(code.parentNode, {tabIndex: 0}).after(buildCopy(code))
    kit.explain(target)
    kit.typeset(target)
  }

  function showText(step) {
    setText(title, step.title)
    const scores = lesson.steps.map((_, i) => workOn(i + 1).score).filter(Boolean)
    const total = (part) => scores.reduce((sum, score) => sum + score[part], 0)
    const score = scoreText({caught: total("caught"), impostors: total("impostors"), wronged: total("wronged")})
    const closed = `<p class="lesson-score">${counted(scores.length, "case")} closed. ${score}</p>`
    showProse(text, (!step.layout && scores.length ? closed : "") + step.text)
    showProse(choiceText, "")
  }

  function showStep(next) {
    number = next
    const [step, work] = [lesson.steps[number - 1], workOn(number)]
    const isNew = shown.work !== work
    // All of a step's frames are never traded for its first one.
    if (step.frames && step.frames !== work.packed && !work.computed?.whole) {
      setProperties(work, {packed: step.frames, computed: unpackFrames(step.frames)})
      work.places = work.computed.controls.map((control) => control.start)
    }
    if (isNew) {
      root.classList.toggle("words-only", !step.layout)
      showWays(step)
      showText(step)
      if (shown.work) title.focus({preventScroll: true})
      if (shown.work && root.getBoundingClientRect().top < 0) root.scrollIntoView()
    }
    if (!isNew && shown.computed === work.computed) return
    shown = {work, computed: work.computed}
    // In the dashboard a line-up's verdicts are in plain sight, so that link waits for the commit.
    const showExplore = () => {
      const isSecret = step.question && !step.answers && !work.score
      explore.hidden = Boolean(!work.computed?.frames.length || isSecret || (kit.address && !explore.href))
    }
    setText(explore, `Explore this in ${step.explore}`)
    stage.element.hidden = !step.layout
    stage.show(step, work.computed, work.places)
    const parts = step.question ? buildQuestion(step, work.computed?.solution, work, {stage, kit, onCommit: showExplore}) : []
    question.replaceChildren(...parts)
    showExplore()
  }

  if (kit.address) setProperties(explore, {target: "_blank", rel: "noopener"})

  return {
    show(message) {
      root.hidden = !message
      if (message?.key !== lesson?.key || message?.step === awaited) awaited = null
      lesson = message
      if (message) showStep(awaited ?? message.step)
      else shown = {}
    },
  }
}
