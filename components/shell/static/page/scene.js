// A view's scene (SceneMessage in messages/page.py): its text, cards and tables.

import {element, fill, holdHeight, isDisplayed, setText} from "../common/dom.js"
import {showFields} from "../controls/fields.js"
import {createCard} from "../plot/card.js"
import {buildTable} from "./tables.js"

// One in sight, so that the plots stay on the screen; the rest fold away.
function buildWarnings(texts) {
  const [first, ...rest] = texts
  if (!rest.length) return texts.map((text) => element("p", {}, text))
  const summary = element("summary", {}, `${first} (${rest.length} more)`)
  return [element("details", {}, summary, ...rest.map((text) => element("div", {}, text)))]
}

function showProgress(box, progress) {
  const [bar, count] = box.children
  box.hidden = !progress
  if (!progress) return
  const [done, total] = progress
  bar.max = total
  if (done) bar.value = done
  else bar.removeAttribute("value")
  setText(count, `${done} of ${total}`)
}

export function createScene(root, kit) {
  const part = (id) => root.querySelector(`#${id}`)
  const cards = [] // kept when a view needs fewer, since building a figure is the slow part
  let prose = null
  let tables = null

  function addCard(place) {
    const onClick = (x, y) => cards[place].plot.chart.clickable && kit.send({click: {card: place, x, y}})
    return part("cards").appendChild(createCard(kit, {onClick}).element).card
  }

  function fitCards() {
    const above = part("cards").getBoundingClientRect().top - root.getBoundingClientRect().top
    if (isDisplayed(part("cards"))) part("cards").style.setProperty("--above", `${Math.round(above)}px`)
  }
  const resizing = new ResizeObserver(fitCards)
  for (const id of ["intro", "toolbar", "status", "warnings", "player"]) resizing.observe(part(id))

  function pick(request) {
    kit.send(request)
    if (part("cards").getBoundingClientRect().top < 0) root.scrollIntoView({behavior: "smooth"})
  }

  return {
    cards,

    show(scene, charts, live) {
      for (const id of ["toolbar", "status", "warnings", "reading"]) holdHeight(part(id), live)
      if (root.dataset.view && root.dataset.view !== scene.view) {
        for (const card of cards) card.resetZoom()
        // A button far down one view leads to the top of the next, if the visitor is looking here.
        const {top, bottom} = root.getBoundingClientRect()
        if (top < 0 && bottom > 0 && root.matches(":hover, :focus-within, .whole")) root.scrollIntoView()
      }
      root.dataset.view = scene.view
      for (const id of ["headline", "intro"]) if (setText(part(id), scene[id])) kit.explain(part(id))
      part("intro").hidden = !scene.intro
      showFields(part("toolbar"), scene.toolbar, kit.send)
      showFields(part("actions"), scene.actions, kit.send)
      kit.explain(part("actions"))
      if (fill(part("warnings"), scene.warnings, buildWarnings)) kit.explain(part("warnings"))
      if (scene.prose !== prose) {
        part("prose").innerHTML = prose = scene.prose // our own Markdown, never a visitor's text
        kit.explain(part("prose"))
        kit.typeset(part("prose"))
      }
      part("prose").hidden = !scene.prose
      part("reading").hidden = !scene.prose && !scene.actions.length
      const wasEmpty = part("cards").dataset.count === "0" // and so could not be measured
      Object.assign(part("cards").dataset, {layout: scene.layout, count: scene.cards})
      showProgress(part("progress"), scene.progress)
      part("stage").classList.toggle("with-cards", scene.cards > 0)
      if (wasEmpty) fitCards()
      while (cards.length < scene.cards) cards.push(addCard(cards.length))
      cards.forEach((card, place) => { card.element.hidden = place >= scene.cards })
      cards.slice(0, scene.cards).forEach((card, place) => card.show(charts[place], {live}))
    },

    showTables(next) {
      if (next === tables) return
      tables = next
      const focused = part("tables").querySelector(".field:focus-within")?.identity
      part("tables").replaceChildren(...tables.map((table) => buildTable(table, kit, pick)))
      const fields = [...part("tables").querySelectorAll(".field")]
      fields.find((field) => field.identity === focused)?.querySelector("select").focus()
    },
  }
}
