// Small DOM helpers. Text only ever goes in as text, never as markup.

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties)
  made.append(...children)
  return made
}

// Says whether anything changed.
function setText(target, text) {
  const isNew = target.textContent !== text
  if (isNew) target.textContent = text
  return isNew
}

// Rebuild a container only when what it shows has changed.
function fill(container, content, build) {
  const signature = JSON.stringify(content)
  if (container.signature === signature) return false
  container.signature = signature
  container.replaceChildren(...build(content))
  return true
}

function showParagraphs(container, texts) {
  fill(container, texts, () => texts.map((text) => element("p", {}, text)))
}

// While a slider is held, text keeps its height, so that the plots beside it stand still.
function holdHeight(target, isHeld) {
  if (isHeld === Boolean(target.style.height)) return
  target.style.height = isHeld ? `${target.offsetHeight}px` : ""
  target.style.overflow = isHeld ? "hidden" : ""
}

const clamp = (value, low, high) => Math.min(Math.max(value, low), high)

// Linear between the points of a table whose xs ascend; null outside it.
function interpolate(xs, ys, x) {
  if (x < xs[0] || x > xs.at(-1)) return null
  const i = Math.max(xs.findIndex((edge) => edge >= x), 1)
  return xs.length < 2 ? ys[0] : ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1])
}

// `Numbers` of messages/charts.py, as an array.
function unpack(numbers) {
  if (numbers.base64 === undefined) return numbers
  const text = atob(numbers.base64)
  const bytes = new Uint8Array(text.length)
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i)
  return new (numbers.bits === 32 ? Float32Array : Float64Array)(bytes.buffer)
}

// Or soon, in a background tab, which has no frames.
function afterNextFrame() {
  return new Promise((done) => {
    requestAnimationFrame(() => setTimeout(done))
    setTimeout(done, 100)
  })
}
