// The text around the plots: headline, legends, captions and tables.

const LEGEND_SIGNS = {
  solid: "━", dashed: "╍", dotted: "┈", circle: "●", square: "■", triangle: "▲", diamond: "◆",
  inverted_triangle: "▼", hex: "⬢", plus: "✚", x: "✕",
}

function legendEntry([label, colour, look]) {
  const sign = element("i", {ariaHidden: "true"}, LEGEND_SIGNS[look])
  sign.style.color = colour
  return element("span", {}, sign, label)
}

function showCard(figure, card) {
  figure.hidden = !card
  if (!card) return
  setText(figure.querySelector("h3"), card.title)
  setText(figure.querySelector("figcaption"), card.caption)
  fill(figure.querySelector(".legend"), card.legend, (legend) => legend.map(legendEntry))
  figure.querySelector(".save").ariaLabel = `PNG of ${card.title}`
  const plot = figure.querySelector(".plot")
  plot.ariaLabel = card.title
  plot.classList.toggle("clickable", card.clickable)
}

function buildTable(table, send) {
  const kinds = {State: "words", Verdict: "words", Evidence: "words sentence"}
  const cell = (tag) => (text, i) => element(tag, {className: kinds[table.columns[i]] ?? ""}, text)
  const rows = table.rows.map((row) => {
    const made = element("tr", {className: row.tone}, ...row.cells.map(cell("td")))
    if (row.message) {
      made.classList.add("clickable")
      made.onclick = () => {
        send(row.message)
        scrollTo({top: 0, behavior: "smooth"})
      }
    }
    return made
  })
  const top = element("div", {className: "top"}, element("h3", {}, table.title))
  if (table.action) showFields(top.appendChild(element("div")), [table.action], send)
  const head = element("thead", {}, element("tr", {}, ...table.columns.map(cell("th"))))
  const scroll = {className: "scroll", tabIndex: 0, role: "group", ariaLabel: table.title}
  return element(
    "section", {className: "table"}, top, element("p", {}, table.caption),
    element("div", scroll, element("table", {}, head, element("tbody", {}, ...rows))),
  )
}

// One in sight, so that the plots stay on the screen; the rest fold away.
function buildWarnings(texts) {
  const [first, ...rest] = texts
  if (!rest.length) return texts.map((text) => element("p", {}, text))
  const summary = element("summary", {}, `${first} (${rest.length} more)`)
  return [element("details", {}, summary, ...rest.map((text) => element("div", {}, text)))]
}

function showScene(scene, send) {
  document.body.dataset.view = scene.view
  setText(byId("headline"), scene.headline)
  showFields(byId("toolbar"), scene.toolbar, send)
  showFields(byId("actions"), scene.actions, send)
  fill(byId("warnings"), scene.warnings, buildWarnings)
  byId("prose").hidden = !scene.hasProse
  byId("reading").hidden = !scene.hasProse && !scene.actions.length
  Object.assign(byId("cards").dataset, {layout: scene.layout, count: scene.cards.length})
  document.querySelectorAll(".card").forEach((figure, i) => showCard(figure, scene.cards[i]))
  fill(byId("tables"), scene.tables, (tables) => tables.map((table) => buildTable(table, send)))

  const [bar, count] = byId("progress").children
  byId("progress").hidden = !scene.progress
  if (scene.progress) {
    const [done, total] = scene.progress
    bar.max = total
    if (done) bar.value = done
    else bar.removeAttribute("value")
    setText(count, `${done} of ${total}`)
  }
}
