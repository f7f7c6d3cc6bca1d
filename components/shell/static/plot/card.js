// A chart (ChartMessage in messages/charts.py) with its title, legend, zoom buttons and caption.

import {element, fill, holdHeight, setProperties, setText} from "../common/dom.js"
import {listenForGestures} from "./gestures.js"
import {showReading} from "./hover.js"
import {createPlot} from "./plot.js"

const LEGEND_SIGNS = {
  solid: "━", dashed: "╍", dotted: "┈", circle: "●", square: "■", triangle: "▲", diamond: "◆",
  inverted_triangle: "▼", hex: "⬢", plus: "✚", x: "✕",
}
const ZOOM_HELP = "Or drag a box, pinch, or hold Ctrl and scroll. Once zoomed, drag or use the arrow keys to pan."
const ARROWS = {ArrowLeft: [-0.2, 0], ArrowRight: [0.2, 0], ArrowUp: [0, 0.2], ArrowDown: [0, -0.2]}

function legendEntry([label, colour, look]) {
  const sign = element("i", {ariaHidden: "true"}, LEGEND_SIGNS[look] ?? "●")
  sign.style.color = colour
  return element("span", {}, sign, label)
}

// onClick(x, y) and onDrag(x, y, "start" | "move" | "end") get the chart's own coordinates.
// With onDrag, a drag no longer zooms or pans.
export function createCard(kit, {onClick, onDrag} = {}) {
  const tool = (text, className, title, onclick) => element("button", {type: "button", className, title, onclick}, text)
  const title = element("h3")
  const legend = element("span", {className: "legend"})
  const sentences = element("span")
  const offer = tool("", "offer", "", () => kit.send({set: plot.chart.offer[1]}))
  const caption = element("figcaption", {}, sentences, offer)
  const host = element("div", {className: "figure"})
  const tip = element("div", {className: "reading", hidden: true})
  const surface = element("div", {className: "surface", role: "img"}, tip)
  const save = tool("PNG", "save", "Save as an image for a slide", () => kit.saveSlide(card))
  const closer = tool("+", "", `Zoom in. ${ZOOM_HELP}`, () => gestures.magnify(2))
  const further = tool("−", "", "Zoom out", () => gestures.magnify(0.5))
  const whole = tool("↺", "", "Show the whole plot (or double-click it)", () => {
    gestures.reset()
    closer.focus({preventScroll: true})
  })
  const zooming = element("div", {className: "zoom"}, whole, further, closer)
  const figure = element(
    "figure", {className: "card"}, element("div", {className: "top"}, title, legend, save),
    element("div", {className: "plot"}, host, surface, zooming), caption,
  )
  const plot = createPlot(host, kit)
  const showZoom = () => {
    figure.classList.toggle("zoomed", plot.isZoomed)
    whole.hidden = further.hidden = !plot.isZoomed
  }
  const gestures = listenForGestures(surface, plot, {
    onDrag,
    onClick: (x, y) => onClick?.(x, y),
    onPoint: (event) => showReading(tip, plot, event),
    onView() {
      plot.draw()
      showZoom()
    },
  })
  zooming.onkeydown = (event) => {
    if (!ARROWS[event.key] || !plot.isZoomed) return
    event.preventDefault()
    gestures.shift(...ARROWS[event.key])
  }
  save.hidden = !kit.saveSlide
  surface.classList.toggle("draggable", Boolean(onDrag))

  const card = {
    element: figure,
    plot,
    stamp: "", // the settings behind it, if the browser and not Python chose them
    painted: plot.painted,
    redraw: () => plot.chart && plot.show(plot.chart),

    // Columns and axes that are the very objects shown last are not pushed again. `live` holds the
    // axes and the caption's height still.
    show(chart, {live = false} = {}) {
      holdHeight(caption, live)
      holdHeight(title.parentElement, live)
      if (setText(title, chart.title)) {
        setProperties(surface, {ariaLabel: chart.title})
        const names = [[save, "PNG of"], [closer, "Zoom in on"], [further, "Zoom out of"], [whole, "Reset zoom of"]]
        for (const [button, name] of names) setProperties(button, {ariaLabel: `${name} ${chart.title}`})
      }
      if (setText(sentences, chart.caption)) kit.explain(sentences)
      setText(offer, chart.offer?.[0] ?? "")
      offer.hidden = !chart.offer
      fill(legend, chart.legend, (entries) => entries.map(legendEntry))
      surface.classList.toggle("clickable", chart.clickable)
      tip.hidden = true
      plot.show(chart, live)
      showZoom()
    },

    resetZoom: () => plot.isZoomed && gestures.reset(),

    destroy() {
      kit.cards.delete(card)
      plot.destroy()
      figure.remove()
    },
  }
  figure.card = card
  kit.cards.add(card)
  return card
}
