// Moves beads along the τ dial's precomputed paths, entirely in the browser.

const PLAY_SECONDS = 8

function interpolate(xs, ys, x) {
  if (x < xs[0] || x > xs.at(-1)) return null
  const i = Math.max(xs.findIndex((edge) => edge >= x), 1)
  return xs.length < 2 ? ys[0] : ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1])
}

function createPlayer() {
  const [button, slider, readout] = byId("player").children
  let dial = null
  let playing = false

  function draw() {
    if (!dial) return
    const x = Math.min(dial.x[0] + slider.value * (dial.x.at(-1) - dial.x[0]), dial.x.at(-1))
    const frame = Math.round(interpolate(dial.x, [...dial.x.keys()], x))
    const count = dial.spurious[frame]
    const reading = `τ × ${dial.scales[frame]}: ${count || "no"} spurious level${count > 1 ? "s" : ""} in sight`
    slider.ariaValueText = readout.value = reading
    const beads = {x: [], y: [], colour: [], size: []}
    for (const path of dial.paths) {
      const bead = {...path, x, y: interpolate(path.x, path.y, x)}
      if (bead.y !== null) for (const column in beads) beads[column].push(bead[column])
    }
    for (const [name, data] of [["beads", beads], ["needle", {x: [x]}]]) {
      Bokeh.documents[0].get_model_by_name(name)?.setv({data}, {sync: false})
    }
  }

  function setPlaying(value) {
    playing = value
    setText(button, playing ? "❚❚ Pause" : "▶ Play")
  }

  button.onclick = () => {
    setPlaying(!playing)
    const from = slider.value < 1 ? Number(slider.value) : 0
    const began = performance.now()
    requestAnimationFrame(function step(now) {
      if (!playing) return
      slider.value = from + Math.max(now - began, 0) / 1000 / PLAY_SECONDS
      draw()
      if (slider.value < 1) requestAnimationFrame(step)
      else setPlaying(false)
    })
  }
  slider.oninput = () => {
    setPlaying(false)
    draw()
  }

  return (next) => {
    dial = next
    byId("player").hidden = !dial
    setPlaying(false)
    requestAnimationFrame(draw) // once the rest of this change, the figure included, has arrived
  }
}
