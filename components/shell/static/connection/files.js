// Files go to Python in parts (FilePart of messages/requests.py), each after the last is confirmed:
// a notebook joins the messages that wait for its kernel, and closes the socket at 10 MB.

const PART_BYTES = 2 ** 18 // within the channel's patience, even at 25 kB/s

function base64Of(bytes) {
  let text = ""
  for (let start = 0; start < bytes.length; start += 8192) text += String.fromCharCode(...bytes.subarray(start, start + 8192))
  return btoa(text)
}

// `confirmed()` resolves once Python has taken all that was posted.
export function createFiles(post, confirmed) {
  const sending = new Map() // by setting
  const delivered = new Map() // the last that Python got whole
  let turn = Promise.resolve()

  async function sendParts(given) {
    const {key, file, mostBytes} = given
    // Of a file that is too large, empty or unreadable Python gets no content, and says what is wrong.
    // It is read at once, since a solver may write it again before it has gone.
    const bytes = new Uint8Array(file.size > mostBytes ? 0 : await file.arrayBuffer().catch(() => 0))
    let start = 0
    do {
      await confirmed()
      if (sending.get(key) !== given) return
      const base64 = base64Of(bytes.subarray(start, start + PART_BYTES))
      post({upload: {key, name: file.name, size: file.size, start, base64}})
    } while ((start += PART_BYTES) < bytes.length)
    sending.delete(key)
    if (bytes.length) delivered.set(key, {...given, file: new File([bytes], file.name)})
  }

  return {
    sending,
    delivered,
    get isSending() { return sending.size > 0 },
    cancel: (key) => sending.delete(key),

    send(given) {
      sending.set(given.key, given)
      return turn = turn.then(() => sendParts(given))
    },
  }
}
