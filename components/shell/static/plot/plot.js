// One Bokeh figure, copied from a template of plots/rendering/bokeh_figures.py. A change only pushes columns.

import {clamp, unpack} from "../common/numbers.js"
import {forgetFigure, frameBox, onEachPaint, readFigure, requestPaint, showFigure} from "../host/bokeh.js"
import {wordsWithEmptyColumns} from "./empty-columns.js"
import {createSpan} from "./span.js"
import {ticksInSight} from "./ticks.js"

const BASE_FONT_PIXELS = 12
const UNSEEN_MS = 2000 // a tab in the background paints nothing
const LETTER_WIDTH = 0.6 // in font sizes
const TICK_ROOM = {x: 5.5, y: 2.8} // in font sizes

function columnsOf(kind, columns, {scale, ink, isZoomed}) {
  const scaled = (values) => values.map((value) => value * scale)
  if (kind === "lines") {
    // A zigzag is drawn thin and faint so as not to fill the plot; close up, it need not be.
    const alpha = columns.alpha.map((each, i) => isZoomed && columns.width[i] < 1 ? Math.max(each, 0.5) : each)
    const width = scaled(columns.width.map((each) => isZoomed ? Math.max(each, 1.4) : each))
    return {...columns, x: columns.x.map(unpack), y: columns.y.map(unpack), width, alpha}
  }
  if (kind === "dots") return {...columns, size: scaled(columns.size)}
  if (kind === "words") {
    return {...columns, offset: scaled(columns.offset), colour: columns.colour.map((each) => each ?? ink)}
  }
  return {...columns}
}

export function createPlot(host, kit) {
  const spans = {x: createSpan(), y: createSpan()}
  let chart = null
  let isLive = false
  let figure = null
  let view = null // comes a moment after its figure
  let shape = null
  let room = null
  let building = Promise.resolve()
  let unpainted = null // a promise of the next paint, and its resolver
  let drawn = {} // what the figure holds, so that only the rest is pushed

  function changed(key, ...values) {
    const isNew = !drawn[key]?.every((value, i) => value === values[i])
    drawn[key] = values
    if (isNew && !unpainted) {
      unpainted = {}
      unpainted.promise = new Promise((resolve) => { unpainted.resolve = resolve })
      if (view) requestPaint(view)
    }
    return isNew
  }

  // Only when it may have changed: each reading makes the browser lay out the page.
  function measure() {
    const fontPixels = parseFloat(getComputedStyle(host).fontSize) || BASE_FONT_PIXELS
    room = {fontPixels, width: host.clientWidth, height: host.clientHeight}
  }

  function notePainted() {
    unpainted?.resolve()
    unpainted = null
  }

  function drawAxis(part, fontPixels) {
    const [model] = part === "x" ? figure.below : figure.left
    const [start, end] = spans[part].limits
    const pixels = part === "x" ? room.width - 60 : room.height - 50
    const most = clamp(Math.floor(pixels / fontPixels / TICK_ROOM[part]), 3, 8)
    // Names of columns that would run together are turned upright, and not left out.
    const names = part === "x" && !chart.x.reads ? chart.x.ticks ?? [] : []
    const letters = Math.max(...names.flatMap(([, name]) => name.split("\n").map((line) => line.length)))
    const isUpright = names.length > 5 && letters * LETTER_WIDTH * fontPixels > (pixels - 40) / names.length
    if (!changed(part, chart[part], start, end, most, isUpright)) return
    model.major_label_orientation = isUpright ? "vertical" : "horizontal"
    figure[`${part}_range`].setv({start, end})
    const ticks = ticksInSight(chart[part], [start, end], spans[part].isZoomed, most).sort((a, b) => a[0] - b[0])
    drawn[`${part} shown`] = {...chart[part], limits: [start, end], ticks}
    if (changed(`${part} ticks`, JSON.stringify(ticks), isUpright)) {
      const labels = isUpright ? ticks.map(([at, name]) => [at, name.split("\n")[0]]) : ticks
      model.formatter.args = {labels: Object.fromEntries(labels)}
      model.ticker.ticks = ticks.map(([at]) => at)
    }
    model.axis_label = chart[part].label
    figure.center[part === "x" ? 0 : 1].visible = chart[part].grid
  }

  function draw() {
    if (!figure) return
    if (!room?.width) measure()
    const {fontPixels} = room
    const look = {scale: fontPixels / BASE_FONT_PIXELS, ink: kit.inks[kit.theme], isZoomed: plot.isZoomed}
    if (changed("font", fontPixels)) {
      const size = `${fontPixels}px`
      for (const axis of [...figure.below, ...figure.left]) {
        axis.setv({axis_label_text_font_size: size, major_label_text_font_size: size})
      }
      figure.renderers.at(-1).glyph.text_font_size = {value: size}
    }
    // Tick labels change their width as a slider moves; the frame should not follow them.
    if (changed("live", isLive)) figure.min_border_left = isLive && view ? Math.round(frameBox(view).left) : null
    const marks = {...chart, words: wordsWithEmptyColumns(chart, spans.y.limits)}
    for (const {data_source: source} of figure.renderers) {
      const kind = source.name
      if (changed(kind, marks[kind], look.scale, kind === "lines" && look.isZoomed)) {
        source.data = columnsOf(kind, marks[kind], look)
      }
    }
    drawAxis("x", fontPixels)
    drawAxis("y", fontPixels)
  }

  async function build(wanted) {
    if (wanted !== shape) return
    const prefix = `dirac-${Math.random().toString(36).slice(2)}-`
    const item = JSON.parse(kit.templates[wanted].replaceAll('"@', `"${prefix}`))
    // Filled before it is shown, so that it is laid out and painted once.
    figure = readFigure(item)
    drawn = {}
    draw()
    const made = await showFigure(figure, host)
    if (figure !== made.model) return forgetFigure(made)
    view = made
    onEachPaint(view, notePainted)
  }

  function setShape(wanted) {
    if (wanted === shape) return
    if (view) forgetFigure(view)
    notePainted()
    figure = view = null
    shape = wanted
    if (wanted) building = building.then(() => build(wanted))
  }

  const resizing = new ResizeObserver(() => {
    measure()
    if (room.width) requestAnimationFrame(draw)
  })
  resizing.observe(host)

  const plot = {
    spans,
    draw,
    get chart() { return chart },
    get view() { return view },
    get isZoomed() { return spans.x.isZoomed || spans.y.isZoomed },
    // The chart with the limits and ticks that are on the screen.
    get inSight() { return {...chart, x: drawn["x shown"] ?? chart.x, y: drawn["y shown"] ?? chart.y} },

    show(next, live = false) {
      chart = next
      isLive = live
      for (const part of "xy") spans[part].follow(chart[part], isLive)
      setShape(`${chart.x.scale} ${chart.y.scale} ${kit.theme}`)
      draw()
    },

    // The plotting area, in the window's pixels.
    frame() {
      const {left, top} = host.getBoundingClientRect()
      const box = view ? frameBox(view) : {left: 0, top: 0, width: 1, height: 1}
      return new DOMRect(left + box.left, top + box.top, box.width, box.height)
    },

    async painted() {
      await building
      if (!unpainted || host.closest("[hidden]") || !room.width) return
      await Promise.race([unpainted.promise, new Promise((done) => setTimeout(done, UNSEEN_MS))])
    },

    destroy() {
      resizing.disconnect()
      setShape(null)
    },
  }
  return plot
}
