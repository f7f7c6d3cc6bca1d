// Entry point: connects the page's skeleton (page.html) to the server's Bridge.

const LOST = "The connection to the server is lost. Reload the page: its address holds your settings."

function showTabs(frame, send) {
  fill(byId("tabs"), frame.tabs, (tabs) => Object.values(tabs).map((label) => element("a", {}, label)))
  Object.keys(frame.tabs).forEach((view, i) => {
    const link = byId("tabs").children[i]
    const query = new URLSearchParams(frame.query)
    query.set("view", view)
    link.href = `?${query}`
    link.ariaCurrent = view === frame.view ? "page" : null
    link.onclick = (event) => {
      if (event.ctrlKey || event.metaKey || event.shiftKey) return
      event.preventDefault()
      send({set: {view}})
    }
  })
}

function showFrame(frame, send) {
  const other = frame.theme === "dark" ? "light" : "dark"
  document.documentElement.dataset.theme = frame.theme
  setText(byId("theme"), other === "dark" ? "Dark" : "Light")
  byId("theme").onclick = () => send({set: {theme: other}})
  showTabs(frame, send)
  showParagraphs(byId("messages"), frame.messages)
  document.querySelector("aside").hidden = byId("export").hidden = !frame.controls
  if (frame.controls) {
    showFields(byId("controls"), frame.controls.main, send)
    showFields(byId("more-controls"), frame.controls.more, send)
  }
  showFields(byId("exports"), frame.exports, (message) => {
    byId("export").open = false
    send(message)
  })
  history.replaceState(null, "", frame.query ? `?${frame.query}` : location.pathname)
  document.body.dataset.state = frame.busy ? "busy" : "idle"
}

export function render({model}) {
  const showPlayer = createPlayer()
  let sent = 0
  const send = (message) => {
    document.body.dataset.state = "busy"
    model.send_msg({...message, number: ++sent})
  }
  const onFrame = () => {
    const frame = JSON.parse(model.frame)
    // A frame that answers an older message would put a control back where it was.
    if (frame.received === sent) showFrame(frame, send)
  }
  const onScene = () => {
    const scene = JSON.parse(model.scene)
    if (!scene.view) return
    showScene(scene, send)
    showPlayer(scene.player)
  }
  model.on("frame", onFrame)
  model.on("scene", onScene)
  model.on("msg:custom", deliver)
  onScene()
  onFrame()

  setText(byId("help"), "Point at a control to read what it does. Green marks the range that the paper advises.")
  byId("share").onclick = () => offerText("A link to this view (a pin is not part of it)", location.href)
  document.querySelectorAll(".save").forEach((button, slide) => { button.onclick = () => send({slide}) })
  document.addEventListener("click", (event) => {
    if (!byId("export").contains(event.target)) byId("export").open = false
  })
  const narrow = matchMedia("(max-width: 900px)")
  const foldSettings = () => { byId("settings").open = !narrow.matches }
  narrow.onchange = foldSettings
  foldSettings()
  addEventListener("pagehide", () => send({leaving: true}))
  addEventListener("pageshow", (event) => event.persisted && location.reload())
  Bokeh.documents[0].on_event("connection_lost", () => showParagraphs(byId("messages"), [LOST]))
}
