// A step's figure with its controls. Moving one only flips frames; nothing is asked of a server.

import {element, setProperties, setText} from "../common/dom.js"
import {createCard} from "../plot/card.js"
import {frameAt, stopNear} from "./frames.js"

function buildLessonSlider(control, onMove) {
  const input = element("input", {type: "range", min: 0, max: control.stops.length - 1, ariaLabel: control.label})
  const value = element("output", {ariaHidden: "true"})
  input.oninput = () => onMove(Number(input.value))
  return {
    element: element("label", {className: "lesson-slider"}, element("span", {}, control.label), input, value),
    show(place, readout) {
      input.value = place
      setProperties(input, {ariaValueText: `${control.stops[place]}. ${readout}`})
      setText(value, control.stops[place])
    },
  }
}

function buildLessonChoice(control, onMove) {
  const buttons = control.stops.map((label, i) => element("button", {type: "button", onclick: () => onMove(i)}, label))
  return {
    element: element("div", {className: "lesson-row", role: "group", ariaLabel: control.label || "Cases"}, control.label, ...buttons),
    show: (place) => buttons.forEach((button, i) => setProperties(button, {ariaPressed: i === place})),
  }
}

export function createLessonStage(kit, onFrame) {
  const prompt = element("p", {className: "lesson-try"})
  const controlBox = element("fieldset", {className: "lesson-controls", ariaLabel: "Controls"})
  const readout = element("p", {className: "lesson-readout"})
  const waiting = element("p", {className: "lesson-readout"}, element("progress", {ariaLabel: "Progress"}), " Solving every frame…")
  const cardBox = element("div", {className: "lesson-cards"})
  const desk = element("div", {className: "lesson-desk"}, controlBox, readout, waiting)
  const cards = new Map() // kept from step to step, since building a figure is the slow part
  let step = null
  let computed = null
  let places = null
  let controls = []
  let shown = []

  function cardFor(place) {
    const isDragged = step.dragged.includes(place)
    const key = `${place} ${isDragged}`
    if (!cards.has(key)) {
      const grab = (x) => computed?.whole && computed.controls.length && move(0, stopNear(computed, places, x, card.plot.chart.x))
      // Not on the first touch, which may be the start of a scroll.
      const card = createCard(kit, isDragged ? {onClick: grab, onDrag: (x, y, phase) => phase === "move" && grab(x)} : {})
      card.element.style.order = place
      cardBox.append(card.element)
      cards.set(key, card)
    }
    return cards.get(key)
  }

  function draw() {
    const frame = frameAt(computed, places)
    controls.forEach((control, i) => control.show(places[i], frame.readout))
    setText(readout, frame.readout)
    shown.forEach((card, i) => {
      card.stamp = frame.stamp
      card.show(frame.charts[i])
    })
    onFrame(frame)
  }

  function move(control, place) {
    if (places[control] === place) return
    places[control] = place
    draw()
  }

  return {
    element: element("div", {className: "lesson-stage"}, prompt, desk, cardBox),
    move,

    // `at` is the student's own array of places, which this changes as they move the controls.
    show(nextStep, nextComputed, at) {
      [step, computed, places] = [nextStep, nextComputed, at]
      if (setText(prompt, step.prompt)) kit.explain(prompt)
      prompt.hidden = !step.prompt
      waiting.hidden = Boolean(computed?.whole)
      readout.hidden = controlBox.disabled = !computed?.whole
      controls = (computed?.controls ?? []).map((control, i) =>
        (control.slider ? buildLessonSlider : buildLessonChoice)(control, (place) => move(i, place)))
      controlBox.replaceChildren(...controls.map((control) => control.element))
      desk.classList.toggle("tall", controlBox.querySelectorAll("input, button").length > 4)
      shown = (computed?.frames[0]?.charts ?? []).map((_, place) => cardFor(place))
      for (const card of cards.values()) card.element.hidden = !shown.includes(card)
      cardBox.dataset.layout = step.layout
      if (!shown.length) return
      draw()
      for (const card of shown) card.resetZoom()
    },
  }
}
