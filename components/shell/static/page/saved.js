// A dashboard in a saved page (Saved in messages/page.py). It shows one view, with no Python behind it.

import {element, setText} from "../common/dom.js"

const NOTE = "This is a saved view. Its plots can be zoomed and read, but its controls need Python: " +
  "run the notebook or the app that it came from."
const NEEDING_PYTHON = ":is(#controls, #more-controls, #toolbar, #actions, #tables) :is(input, select, textarea, button), .offer"

// Stands in for the channel of connection/channel.js.
export function createSavedChannel(root, saved, onMessage) {
  const note = element("p", {className: "saved-note", role: "status"}, NOTE)
  root.prepend(note)
  root.querySelector("#export").hidden = true
  return {
    check() {},
    close() {},
    receive() {},
    isAnswered: () => true,

    async send(request) {
      if (request.hello) {
        await onMessage(saved.page)
        for (const control of root.querySelectorAll(NEEDING_PYTHON)) control.disabled = true
      } else if (request.mathjax) {
        onMessage({to: "", mathjax: saved.mathjax})
      } else {
        setText(note, `That needs Python. ${NOTE}`)
        note.scrollIntoView({block: "nearest"})
      }
    },
  }
}
