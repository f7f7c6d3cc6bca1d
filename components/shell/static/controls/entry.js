// Text that takes some typing, such as a formula. What Python refuses stays, to be mended.

import {element, setProperties} from "../common/dom.js"
import {labelled} from "./labels.js"

// As Python keeps it.
const tidy = (text) => text.trim().replace(/\s+/g, " ").replace(/^(auto|none)$/i, "")

export function entryField(field, send) {
  const text = element("input", {type: "text", autocomplete: "off", autocapitalize: "off", spellcheck: false})
  const refusal = element("p", {className: "refusal", hidden: true}, "Not in use. Mend it", element("span", {}, ", or press Esc"), ".")
  const [box] = labelled(field, text)
  box.classList.add("entry")
  box.append(refusal)
  let stage = "shown" // or "typed", or "sent"

  function mark(isRefused) {
    refusal.hidden = !isRefused
    text.setAttribute("aria-invalid", isRefused)
  }

  function show() {
    stage = "shown"
    text.value = field.value
    mark(false)
  }

  function commit() {
    stage = "sent"
    send({set: {[field.key]: text.value}})
  }

  text.oninput = () => { stage = "typed" }
  text.onblur = () => {
    if (stage === "typed") stage = "sent" // typed and then undone, which has no change event
  }
  text.onchange = commit
  text.onkeydown = (event) => {
    if (event.key === "Escape") show()
    if (event.key === "Enter" && stage === "sent") commit() // to be told the reason again
  }
  box.update = (next) => {
    const isRefused = stage === "sent" && next.value === field.value && tidy(text.value) !== next.value
    field = next
    setProperties(text, {placeholder: field.placeholder})
    if (isRefused) mark(true)
    else if (stage !== "typed") show()
  }
  return box
}
