// A table (TableMessage in messages/page.py).

import {element} from "../common/dom.js"
import {showFields} from "../controls/fields.js"

const COLUMN_KINDS = {State: "words", Verdict: "words", Name: "words", Role: "words", Evidence: "words sentence"}
const LONG_SENTENCE = 60 // characters

export function buildTable(table, kit, onPick) {
  const cell = (tag) => (text, i) => element(tag, {className: COLUMN_KINDS[table.columns[i]] ?? ""}, text)
  const rows = table.rows.flatMap((row) => {
    // A long last sentence would make its row many lines high, so it goes under the row instead.
    const isLong = table.columns.at(-1) === "Evidence" && row.cells.at(-1).length > LONG_SENTENCE
    const cells = isLong ? [...row.cells.slice(0, -1), ""] : row.cells
    const made = [element("tr", {className: row.tone}, ...cells.map(cell("td")))]
    if (row.field) showFields(made[0].lastChild, [row.field], kit.send)
    if (isLong) {
      const sentence = element("div", {}, row.cells.at(-1))
      made.push(element("tr", {className: "evidence"}, element("td", {colSpan: cells.length}, sentence)))
    }
    for (const each of row.message ? made : []) {
      each.classList.add("clickable")
      each.onclick = () => onPick(row.message)
    }
    return made
  })
  const top = element("div", {className: "top"}, element("h3", {}, table.title))
  if (table.action) showFields(top.appendChild(element("div")), [table.action], kit.send)
  const head = element("thead", {}, element("tr", {}, ...table.columns.map(cell("th"))))
  const scroll = {className: "scroll", tabIndex: 0, role: "group", ariaLabel: table.title}
  const section = element(
    "section", {className: "table"}, top, element("p", {}, table.caption),
    element("div", scroll, element("table", {}, head, element("tbody", {}, ...rows))),
  )
  kit.explain(section)
  return section
}
