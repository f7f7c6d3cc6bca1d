// Watches the page's connection. It runs before Bokeh, so it can speak when the dashboard cannot.
(() => {
  if (!Object.hasOwn) return // this browser is told that it is too old
  const POLL_MS = 1000
  const SLOW_START_MS = 30000
  const STORING_MS = 10000 // a browser's database that hangs must not keep the page away
  const RETRIED = "dirac-retried"
  const LOST = "The connection to the server is lost. This page will come back by itself, with its settings and files."
  const REFUSED = "The page loaded, but its websocket could not connect, so nothing can be drawn. " +
    `The server must allow this address (--allow-websocket-origin ${location.host}), ` +
    "and any proxy on the way must pass websockets on."
  const STALLED = "The dashboard has not started: its scripts or its websocket are held up. Try a reload."
  let isUp = false
  let isLeaving = false
  let recovery = null

  function say(text) {
    Object.assign(document.getElementById("connection"), {textContent: text, className: "trouble"})
  }

  // A static file, since asking for the page would open a session.
  async function serverAnswers() {
    const {src} = document.querySelector("script[src]")
    const patience = new AbortController()
    setTimeout(() => patience.abort(), 5000)
    const options = {method: "HEAD", cache: "no-store", signal: patience.signal}
    return fetch(src, options).then((reply) => reply.ok, () => false)
  }

  async function comeBack() {
    say(LOST)
    do await new Promise((done) => setTimeout(done, POLL_MS * (0.5 + Math.random())))
    while (!await serverAnswers())
    const tasks = [] // of shell/static/connection/reloads.js
    dispatchEvent(new CustomEvent("dirac-reloading", {detail: (task) => tasks.push(task)}))
    await Promise.race([Promise.all(tasks), new Promise((done) => setTimeout(done, STORING_MS))])
    location.reload()
  }

  async function explainRefusal() {
    if (!await serverAnswers()) return comeBack()
    say(REFUSED)
    // A page that slept before it connected has a stale token, which one reload mends.
    if (performance.now() < 60000 || sessionStorage.getItem(RETRIED)) return
    sessionStorage.setItem(RETRIED, "yes")
    location.reload()
  }

  const fail = (wasOpen) => { recovery ??= isLeaving ? null : wasOpen ? comeBack() : explainRefusal() }

  // Bokeh reports a first connection that fails to the console alone.
  window.WebSocket = class extends WebSocket {
    constructor(...options) {
      super(...options)
      let wasOpen = false
      this.addEventListener("open", () => { wasOpen = true })
      this.addEventListener("close", () => setTimeout(fail, 200, wasOpen))
    }
  }
  addEventListener("dirac-silent", () => fail(true))
  addEventListener("dirac-up", () => {
    isUp = true
    document.getElementById("connection").textContent = ""
    if (performance.now() < 60000) sessionStorage.removeItem(RETRIED)
  })
  addEventListener("pagehide", () => { isLeaving = true })
  addEventListener("pageshow", (event) => event.persisted && location.reload())
  setTimeout(() => isUp || recovery || say(STALLED), SLOW_START_MS)
})()
