// The links to the views.

import {element, fill, setProperties, setText} from "../common/dom.js"

const MENU = "For specialists"

function buildMenu(links) {
  const menu = element("details", {}, element("summary", {title: MENU}), element("div", {}, ...links))
  menu.addEventListener("focusout", (event) => { menu.open &&= menu.contains(event.relatedTarget) || menu.matches(":hover") })
  menu.onkeydown = (event) => { menu.open &&= event.key !== "Escape" }
  return menu
}

export function showTabs(nav, frame, send, ownsPage) {
  const tabs = Object.entries(frame.tabs ?? {})
  const links = (isFolded) => tabs.filter(([view]) => frame.folded.includes(view) === isFolded)
    .map(([view, label]) => element("a", {view}, label))
  fill(nav, tabs, () => tabs.length ? [...links(false), buildMenu(links(true))] : [])
  const summary = nav.querySelector("summary")
  if (summary) {
    const isInside = frame.folded.includes(frame.view)
    setText(summary, isInside ? frame.tabs[frame.view] : MENU)
    setProperties(summary, {ariaCurrent: isInside ? "page" : null})
  }
  nav.querySelectorAll("a").forEach((link) => {
    const {view} = link
    const query = new URLSearchParams(frame.query)
    query.set("view", view)
    setProperties(link, {ariaCurrent: view === frame.view ? "page" : null})
    // In someone else's page a tab leads to no address.
    setProperties(link, ownsPage ? {href: `?${query}`} : {role: "link", tabIndex: 0})
    link.onkeydown = (event) => !ownsPage && event.key === "Enter" && link.click()
    link.onclick = (event) => {
      if (ownsPage && (event.ctrlKey || event.metaKey || event.shiftKey)) return
      event.preventDefault()
      nav.querySelector("details").open = false
      send({set: {view}})
    }
  })
}
