// On our own page only. After a lost connection serving/page.js reloads it, with the settings of its
// address. Its files wait in the browser's database for that moment, and then go to Python again.

const TICKET = "dirac-files" // in sessionStorage, which is this tab's alone
const LONGEST_WAIT_MS = 10 * 60000 // after which files count as left by a tab that was closed meanwhile

// Resolves to the result of the request that `use(store)` makes.
function inStore(use) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(TICKET)
    opening.onupgradeneeded = () => opening.result.createObjectStore(TICKET)
    opening.onerror = reject
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(TICKET, "readwrite")
      const request = use(transaction.objectStore(TICKET))
      transaction.oncomplete = () => resolve(request.result)
      transaction.onabort = reject
      opening.result.close()
    }
  })
}

// As plain bytes, since a private window of Safari stores no File.
const packed = (files) => Promise.all(files.map(async ({file, ...rest}) => (
  {...rest, name: file.name, bytes: await file.arrayBuffer()}
)))

async function leave({delivered, sending}) {
  const query = new URLSearchParams(location.search)
  const held = await packed([...delivered.values()].filter(({key}) => query.has(key)))
  const next = await packed([...sending.values()].filter(({file, mostBytes}) => file.size <= mostBytes)).catch(() => [])
  if (!held.length && !next.length) return
  const ticket = Date.now() + Math.random()
  await inStore((store) => store.put({held, next}, ticket))
  sessionStorage.setItem(TICKET, ticket)
}

async function restore(channel) {
  const ticket = Number(sessionStorage.getItem(TICKET))
  if (!ticket) return
  sessionStorage.removeItem(TICKET)
  const address = location.search.slice(1)
  const send = ({name, bytes, ...rest}) => channel.send({...rest, file: new File([bytes], name)})
  channel.isRestoring = true
  const {held = [], next = []} = await inStore((store) => {
    const request = store.get(ticket)
    store.delete(ticket)
    store.delete(IDBKeyRange.upperBound(Date.now() - LONGEST_WAIT_MS))
    return request
  }).catch(() => null) ?? {}
  await Promise.all(held.map(send))
  channel.isRestoring = false
  channel.send({address})
  next.forEach(send)
}

// Where storage is full or forbidden, the page comes back without its files, and says so.
export function carryFilesOverReloads(channel) {
  addEventListener("dirac-reloading", ({detail: waitFor}) => waitFor(leave(channel.files).catch(() => {})))
  restore(channel).catch(() => {})
}
