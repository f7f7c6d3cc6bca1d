// Entry point: builds one dashboard in its shadow root, and applies Python's updates (messages/page.py).

import {afterNextFrame, element, isDisplayed, setProperties, setText, showParagraphs} from "../common/dom.js"
import {skipStyleVariables} from "../host/bokeh.js"
import {mount} from "../host/panel.js"
import {themeAround, watchTheme} from "../host/theme.js"
import {createAddress} from "../connection/address.js"
import {createChannel} from "../connection/channel.js"
import {carryFilesOverReloads} from "../connection/reloads.js"
import {showFields} from "../controls/fields.js"
import {prepareSidebar} from "../controls/sidebar.js"
import {createKit} from "../plot/kit.js"
import {createLesson} from "../lesson/lesson.js"
import {fetchMathJax} from "./mathjax.js"
import {createPlayer} from "./player.js"
import {createSavedChannel} from "./saved.js"
import {createDeliveries} from "./saving.js"
import {createScene} from "./scene.js"
import {showTabs} from "./tabs.js"

const NARROW_PIXELS = 900
const SILENT = "Python does not answer, so this may be out of date. A busy kernel answers when its cell is done. " +
  "If the kernel or server has stopped, start it and show this dashboard again."
const UNDRAWN = "This browser could not draw the page. Reload it, or try a newer browser."

// `host` is what host/panel.js makes of the model.
function startDashboard(host, constants) {
  const {ownsPage, saved} = host
  const root = element("div", {className: `dirac ${ownsPage ? "whole" : "embedded"}`, innerHTML: constants.skeleton})
  const part = (id) => root.querySelector(`#${id}`)
  const life = new AbortController()
  const page = {cards: {}} // all that Python has sent
  let hostTheme = "light"
  const setState = (state) => { for (const each of ownsPage ? [root, document.body] : [root]) each.dataset.state = state }
  const onMessage = (message) => (message.to === undefined ? apply(message) : deliveries.take(message)).catch((error) => {
    showParagraphs(part("messages"), [`${UNDRAWN} (${error})`])
    console.error(error)
  })
  const channel = saved ? createSavedChannel(root, saved, onMessage) : createChannel(host.transmit, {
    onMessage,
    onSend(request) {
      setState("busy")
      address?.keep(request)
    },
    onSilence(isSilent) {
      if (!ownsPage) showParagraphs(part("messages"), isSilent ? [SILENT] : page.frame?.messages ?? [])
      else if (isSilent) dispatchEvent(new Event("dirac-silent"))
    },
  })
  const address = ownsPage ? createAddress(channel) : null
  const {send} = channel
  const deliveries = createDeliveries(root)
  const kit = createKit(constants, {
    send,
    loadMathJax: () => fetchMathJax(channel, deliveries),
    saveSlide: saved ? null : saveSlide,
  })
  const scene = createScene(root, kit)
  const showPlayer = createPlayer(part("player"), scene)
  const lesson = createLesson(part("lesson"), kit)

  function saveSlide(card) {
    deliveries.expect(card.element.querySelector(".save"))
    send({slide: card.plot.inSight, stamp: card.stamp})
  }

  function exportShown(request) {
    part("export").open = false
    const cards = [...part("lesson").querySelectorAll(".card")].filter(isDisplayed).map(({card}) => card)
    send({...request, shown: cards.map((card) => card.plot.chart), stamp: cards[0]?.stamp ?? ""})
  }

  function showTheme() {
    const theme = host.followsTheme ? hostTheme : page.frame?.theme
    if (!theme) return
    root.dataset.theme = theme
    kit.setTheme(theme)
    setText(part("theme"), theme === "dark" ? "Light" : "Dark")
  }

  function lookAtHost() {
    if (!host.followsTheme) return
    hostTheme = themeAround(root)
    showTheme()
  }

  part("theme").onclick = () => {
    const theme = kit.theme === "dark" ? "light" : "dark"
    if (saved) page.frame.theme = theme
    else send({set: {theme}})
    host.followsTheme = false
    showTheme()
  }

  function showFrame({frame, controls}) {
    root.classList.toggle("alone", !frame.tabs)
    showTabs(part("tabs"), frame, send, ownsPage)
    showParagraphs(part("messages"), frame.messages)
    const hasResult = Boolean(page.scene?.cards || page.tables?.length)
    part("outdated").hidden = !root.classList.toggle("outdated", frame.outdated && hasResult)
    showParagraphs(part("notice"), frame.notice ? [frame.notice] : [])
    root.querySelector("aside").hidden = !controls
    if (controls) {
      showFields(part("controls"), controls.main, send)
      showFields(part("more-controls"), controls.more, send)
    }
  }

  let updates = 0
  async function apply(update) {
    const {cards = {}, ...parts} = update
    const mine = ++updates
    Object.assign(page, parts)
    for (const [place, changes] of Object.entries(cards)) page.cards[place] = {...page.cards[place], ...changes}
    const {frame} = page
    if (!frame) return
    showTheme()
    // A frame that answers an older request would put a control back where it was.
    const isAnswered = channel.isAnswered(frame)
    if (isAnswered) showFrame(page)
    if (update.scene) {
      scene.show(page.scene, page.cards, frame.live)
      showFields(part("exports"), page.scene.exports, exportShown)
      showPlayer(page.player, page.cards[0])
    }
    if ("lesson" in update) lesson.show(page.lesson)
    part("tables").classList.toggle("stale", frame.live && !update.tables && Boolean(update.scene))
    await kit.painted()
    if (update.scene) root.dispatchEvent(new CustomEvent("dirac-painted", {bubbles: true, composed: true, detail: frame}))
    await afterNextFrame() // the plots reach the screen before the tables and the address
    if (life.signal.aborted) return
    scene.showTables(page.tables ?? [])
    // Asked again: after Back was pressed meanwhile, this would overwrite that step of the history.
    if (channel.isAnswered(frame)) address?.show(frame)
    if (mine === updates && channel.isAnswered(frame)) setState(frame.busy || channel.files?.isSending ? "busy" : "idle")
  }

  setProperties(part("main"), {role: ownsPage ? "main" : null})
  part("share").hidden = !ownsPage
  part("share").onclick = () => {
    const hasTable = new URLSearchParams(location.search).has("table")
    deliveries.offerText(hasTable ? "A link to this view. Your table is not in it." : "A link to this view", location.href)
  }
  prepareSidebar(root)
  root.addEventListener("click", (event) => {
    if (!part("export").contains(event.target)) part("export").open = false
  })
  // Keys that a notebook would take for its own commands.
  if (!ownsPage) root.addEventListener("keydown", (event) => event.stopPropagation())
  root.dataset.lmSuppressShortcuts = "true"
  for (const name of ["focusin", "pointerover"]) {
    root.addEventListener(name, ({target}) => {
      const help = target.closest("[data-help]")?.dataset.help
      if (help && setText(part("help"), help)) kit.explain(part("help"))
    })
  }
  let wasNarrow = null
  const resizing = new ResizeObserver(() => {
    const isNarrow = root.clientWidth <= NARROW_PIXELS
    if (root.clientWidth && isNarrow !== wasNarrow) part("settings").open = !(wasNarrow = isNarrow)
    lookAtHost() // only now may it have been put into the page
  })
  resizing.observe(root)
  if (ownsPage) {
    skipStyleVariables()
    dispatchEvent(new Event("dirac-up"))
  } else {
    watchTheme(lookAtHost, life.signal)
    // While it was away, Python may have given up announcing a change.
    addEventListener("online", channel.check, {signal: life.signal})
    document.addEventListener("visibilitychange", () => document.hidden || channel.check(), {signal: life.signal})
  }
  send({hello: true})
  if (ownsPage) carryFilesOverReloads(channel)

  return {
    element: element("div", {className: "dirac-room"}, root),
    receive: channel.receive,
    showTheme,

    stop() {
      life.abort()
      resizing.disconnect()
      channel.close()
      for (const card of kit.cards) card.destroy()
    },
  }
}

export function renderDashboard(model, container, constants) {
  if (Object.hasOwn) mount(model, container, (host) => startDashboard(host, constants))
  else container.textContent = constants.too_old
}
