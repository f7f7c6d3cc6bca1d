// Messages to and from Python, each taken once and in order, over a transport that may lose, delay
// or repeat any of them. shell/line.py is the other end, and describes the rules.

const FIRST_CHECK_MS = 1000
const LONGEST_CHECK_MS = 15000 // a kernel that runs a long cell answers nothing until it is done

// `transmit` takes JSON text. `onMessage` gets each Update and each Delivery of messages/page.py.
export function createLine(transmit, onMessage) {
  const client = Math.random().toString(36).slice(2)
  let sent = 0
  let unconfirmed = [] // requests that Python is not known to have taken
  let seen = -1 // the version of Python's messages that this page has reached
  let latest = -1 // the highest that it has heard of
  let timer = null
  let mayRepeat = false
  const waiting = [] // for every request to be confirmed
  let isClosed = false

  const post = (request) => isClosed || transmit(JSON.stringify({...request, client, seen}))

  function check() {
    mayRepeat = true
    post({check: sent, behind: latest > seen})
  }

  // Checks again and again, ever more slowly, for as long as anything is missing at either end.
  function watch(delay = FIRST_CHECK_MS) {
    if (timer !== null || isClosed || !(unconfirmed.length || latest > seen)) return
    timer = setTimeout(() => {
      timer = null
      check()
      watch(Math.min(2 * delay, LONGEST_CHECK_MS))
    }, delay)
  }

  function stopWatching() {
    clearTimeout(timer)
    timer = null
  }

  function confirm(taken) {
    if (!(unconfirmed[0]?.number <= taken)) return
    unconfirmed = unconfirmed.filter(({number}) => number > taken)
    stopWatching()
    if (!unconfirmed.length) for (const done of waiting.splice(0)) done()
  }

  // The messages that this one holds for the page: none unless it is the next, or holds everything.
  function advance({version, to, deliveries = [], ...content}) {
    const isMine = to === undefined || to === client
    const isNext = content.whole ? isMine && version > seen : seen >= 0 && version === seen + 1
    if (!isNext) return []
    const missed = deliveries.filter((delivery) => delivery.version > seen)
    seen = version
    confirm(content.frame?.received[client])
    if (to === undefined || content.whole) return [content, ...missed]
    return isMine ? [{...content, to}] : []
  }

  function takeStatus({taken, checked}) {
    confirm(taken)
    // A kernel that was busy answers all its checks at once, and one repeat is enough.
    if (!mayRepeat || !(unconfirmed[0]?.number <= checked)) return
    mayRepeat = false
    // Later requests may still be on their way.
    for (const request of unconfirmed) if (request.number <= checked) post(request)
  }

  return {
    client,
    check,
    get sent() { return sent },
    get isBehind() { return latest > seen },
    confirmed: () => new Promise((done) => unconfirmed.length ? waiting.push(done) : done()),

    send(request) {
      unconfirmed.push({...request, number: ++sent})
      post(unconfirmed.at(-1))
      watch()
    },

    receive(text) {
      if (isClosed) return
      const message = JSON.parse(text)
      const wasBehind = latest > seen
      const isStatus = message.latest !== undefined
      latest = Math.max(latest, isStatus ? message.latest : message.version)
      if (isStatus && message.to === client) takeStatus(message)
      const taken = isStatus ? [] : advance(message)
      // Before the first whole page, gaps are only what other clients were sent.
      if (message.asked?.includes(client) || (seen >= 0 && latest > seen && !wasBehind)) check()
      if (wasBehind && latest === seen) {
        stopWatching()
        // A page that is behind holds its controls back until an update, so it gets an empty one.
        if (message.to !== undefined && !message.whole) taken.push({})
      }
      watch()
      for (const each of taken) onMessage(each)
    },

    close() {
      post({leaving: true})
      isClosed = true
      stopWatching()
    },
  }
}
