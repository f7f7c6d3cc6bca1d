// What the sidebar does beyond its fields.

// A file that misses its field would make the browser leave the page. The view's own field takes
// it, or else the sidebar's.
function catchStrayFiles(root) {
  const isStray = (event) => !event.defaultPrevented && event.dataTransfer.types.includes("Files")
  root.addEventListener("dragover", (event) => isStray(event) && event.preventDefault())
  root.addEventListener("drop", (event) => {
    if (!isStray(event)) return
    event.preventDefault()
    const box = root.querySelector("#main .upload") ?? root.querySelector("aside:not([hidden]) .upload")
    if (!box) return
    box.closest("details")?.setAttribute("open", "")
    box.takeFiles(event.dataTransfer.files)
  })
}

// More opens below the fold. Only the sidebar scrolls, never the page around it.
function revealMore(root) {
  const [aside, more] = [root.querySelector("aside"), root.querySelector("#more")]
  more.addEventListener("toggle", () => {
    const below = more.getBoundingClientRect().top - aside.getBoundingClientRect().top
    if (more.open) aside.scrollTop += Math.max(below - aside.clientHeight / 4, 0)
  })
}

export function prepareSidebar(root) {
  catchStrayFiles(root)
  revealMore(root)
}
