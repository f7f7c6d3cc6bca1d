// Requests to Python (messages/requests.py). A held slider has one on its way at a time, and the
// next carries its latest value, so the page goes as fast as the slowest link and never lags behind.

import {createFiles} from "./files.js"
import {createLine} from "./line.js"

const LIVE_PATIENCE_MS = 400 // a view that is slower than this is started again
const SILENCE_MS = 15000 // Python acknowledges every request at once

// `transmit` takes JSON text, and `receive` is given Python's. `onSilence` is told when Python has
// stopped answering, with true, and when it is back.
export function createChannel(transmit, {onMessage, onSend, onSilence}) {
  const line = createLine(transmit, take)
  const files = createFiles(post, line.confirmed)
  let scene = 0
  let waiting = null // the held slider's latest request
  let patience = null
  let silence = null
  let isSilent = false

  function post(request) {
    onSend(request)
    line.send({...request, scene})
    // Twice, since a timer that slept with the machine fires before any answer can arrive.
    silence ??= setTimeout(() => {
      silence = setTimeout(() => onSilence(isSilent = true), SILENCE_MS / 3)
    }, 2 * SILENCE_MS / 3)
  }

  function release() {
    clearTimeout(patience)
    patience = waiting && setTimeout(release, LIVE_PATIENCE_MS)
    if (waiting) post(waiting)
    waiting = null
  }

  function take(message) {
    scene = message.scene?.serial ?? scene
    // First, so that Python works on the next frame while this one is drawn.
    if (message.frame?.received[line.client] === line.sent && !message.frame.busy) release()
    onMessage(message)
  }

  return {
    check: line.check,
    files,
    isRestoring: false, // Python has yet to get this page's files back, so its frames are not the last word

    isAnswered(frame) {
      return frame.received[line.client] === line.sent && !waiting && !line.isBehind && !this.isRestoring
    },

    // In place of a request it takes {key, file, mostBytes}, and then resolves once the file has gone.
    send(request) {
      if (request.file) return files.send(request)
      for (const key of Object.keys(request.set ?? {})) files.cancel(key)
      if (!request.live) {
        if (request.set) waiting = null
        return post(request)
      }
      waiting = request
      if (!patience) release()
    },

    receive(text) {
      clearTimeout(silence)
      silence = null
      if (isSilent) onSilence(isSilent = false)
      line.receive(text)
    },

    close() {
      clearTimeout(silence)
      clearTimeout(patience)
      line.close()
    },
  }
}
