// Draws each `.map` of the page from the JSON inside it. Names are only ever set as text.

/**
 * @typedef {[number, number]} Point
 * @typedef {[from: number, to: number, flow: number]} Flow
 * @typedef {{name: string, loads: number[], flows: Flow[]}} Routing
 * @typedef {{name: string, note: string, role: "relay" | "sink" | "cut-off"}} MapNode
 * @typedef {{points: Point[], home: Point[]}} Layout `home` is two corners of the first view
 * @typedef {object} MapData
 * @property {MapNode[]} nodes
 * @property {Layout[]} layouts the first keeps true positions; a second ignores them
 * @property {boolean[]} placed whether each node has a true position
 * @property {[number, number][]} links
 * @property {Routing[]} routings
 * @property {string[]} palette
 */

const SINK = "#0b6fb8";
const ROUTE = "#00875a";
const LISTED = 15;
const LABELS = 40;

/** @param {number} value */
const figure = (value) => value.toLocaleString("en", { maximumSignificantDigits: 12 });

/** @param {string} tag @param {(string | Node)[]} children */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @param {Element} root @param {string} selector */
const part = (root, selector) => /** @type {HTMLElement} */ (root.querySelector(selector));

/** The part of the plane that a canvas shows. */
class View {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
    this.x = 0;
    this.y = 0;
    this.scale = 1;
  }

  /** @param {Point[]} points */
  fit(points) {
    const [[left, right], [bottom, top]] = [0, 1].map((k) =>
      [Math.min, Math.max].map((pick) => points.reduce((v, p) => pick(v, p[k]), points[0][k])),
    );
    const { clientWidth, clientHeight } = this.canvas;
    const scale = Math.min((0.86 * clientWidth) / (right - left), (0.9 * clientHeight) / (top - bottom));
    this.x = (left + right) / 2;
    this.y = (bottom + top) / 2;
    if (Number.isFinite(scale) && scale > 0) this.scale = scale;
  }

  /** @param {Point} point @returns {Point} */
  project([x, y]) {
    return [
      this.canvas.clientWidth / 2 + (x - this.x) * this.scale,
      this.canvas.clientHeight / 2 - (y - this.y) * this.scale,
    ];
  }

  /** @param {number} dx @param {number} dy in pixels */
  pan(dx, dy) {
    this.x -= dx / this.scale;
    this.y += dy / this.scale;
  }

  /** @param {number} factor @param {Point} pixel the one that stays put */
  zoom(factor, [x, y]) {
    const [dx, dy] = [x - this.canvas.clientWidth / 2, y - this.canvas.clientHeight / 2];
    this.pan(-dx, -dy);
    this.scale *= factor;
    this.pan(dx, dy);
  }
}

class LoadMap {
  /** @param {Element} root @param {MapData} data */
  constructor(root, data) {
    this.root = root;
    this.data = data;
    this.canvas = /** @type {HTMLCanvasElement} */ (part(root, "canvas"));
    this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
    this.view = new View(this.canvas);
    this.layout = data.layouts[0];
    this.homeScale = 1;
    this.mixed = false;
    this.relays = [...data.nodes.keys()].filter((node) => data.nodes[node].role === "relay");
    this.sinks = [...data.nodes.keys()].filter((node) => data.nodes[node].role === "sink");
    // One scale serves all routings, so that switching shows the difference.
    this.peak = data.routings.reduce(
      (peak, { loads }) => this.relays.reduce((most, node) => Math.max(most, loads[node]), peak),
      0,
    );
    this.routing = data.routings[data.routings.length - 1];
    /** @type {Flow[][]} */
    this.nextHops = [];
    /** @type {Point[]} */
    this.pixels = [];
    this.chosen = -1;
    this.hovered = -1;
    this.stale = false;

    part(root, ".map-ramp").style.background = `linear-gradient(to right, ${data.palette})`;
    part(root, ".map-peak").textContent = figure(this.peak);
    this.arrange(this.layout);
    this.wireBar();
    this.wireCanvas();
    this.show(this.routing);
  }

  wireBar() {
    const { root, data, view, canvas } = this;
    for (const routing of data.routings) {
      const button = element("button", routing.name);
      button.addEventListener("click", () => this.show(routing));
      part(root, ".map-routings").append(button);
    }
    for (const button of root.querySelectorAll("button")) {
      const { zoom, view: extent } = button.dataset;
      button.addEventListener("click", () => {
        if (zoom) view.zoom(Number(zoom), [canvas.clientWidth / 2, canvas.clientHeight / 2]);
        if (extent) view.fit(extent === "home" ? this.layout.home : this.layout.points);
        this.redraw();
      });
    }
    const byLinks = /** @type {HTMLInputElement} */ (part(root, "label input"));
    byLinks.addEventListener("change", () => this.arrange(data.layouts[Number(byLinks.checked)]));
    part(root, "label").hidden = data.layouts.length < 2;
    const search = /** @type {HTMLInputElement} */ (part(root, "input"));
    search.addEventListener("input", () => this.find(search.value, false));
    search.addEventListener("keydown", ({ key }) => key === "Enter" && this.find(search.value, true));
  }

  wireCanvas() {
    const { canvas, view } = this;
    /** @type {Point} */
    let last = [0, 0];
    let dragged = 0;
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      view.zoom(event.deltaY < 0 ? 1.25 : 0.8, [event.offsetX, event.offsetY]);
      this.redraw();
    });
    canvas.addEventListener("pointerdown", (event) => {
      canvas.setPointerCapture(event.pointerId);
      last = [event.offsetX, event.offsetY];
      dragged = 0;
    });
    canvas.addEventListener("pointermove", (event) => {
      const [dx, dy] = [event.offsetX - last[0], event.offsetY - last[1]];
      last = [event.offsetX, event.offsetY];
      if (event.buttons === 0) return this.hover(this.nodeAt(last));
      dragged += Math.hypot(dx, dy);
      view.pan(dx, dy);
      return this.redraw();
    });
    canvas.addEventListener("pointerleave", () => this.hover(-1));
    canvas.addEventListener("pointerup", () => {
      if (dragged > 4) return;
      this.chosen = this.nodeAt(last);
      this.describe();
    });
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  /** @param {Layout} layout */
  arrange(layout) {
    const { root, data } = this;
    const [low, high] = layout.home;
    this.layout = layout;
    this.view.fit(layout.home);
    this.homeScale = this.view.scale;
    this.mixed = layout === data.layouts[0] && data.placed.includes(true) && data.placed.includes(false);
    part(root, ".map-guessed").hidden = !this.mixed;
    part(root, "[data-view=all]").hidden = layout.points.every((point) =>
      point.every((v, k) => v >= low[k] && v <= high[k]),
    );
    this.redraw();
  }

  /** @param {Routing} routing */
  show(routing) {
    this.routing = routing;
    this.relays.sort((a, b) => routing.loads[b] - routing.loads[a]);
    this.sinks.sort((a, b) => routing.loads[b] - routing.loads[a]);
    this.nextHops = this.data.nodes.map(() => []);
    for (const flow of routing.flows) this.nextHops[flow[0]].push(flow);
    [...part(this.root, ".map-routings").children].forEach((button, at) => {
      button.setAttribute("aria-pressed", String(this.data.routings[at] === routing));
    });
    this.describe();
  }

  /** @param {Point} pixel the nearest node within reach of it, or -1 */
  nodeAt([x, y]) {
    let [nearest, reach] = [-1, 14];
    this.pixels.forEach((pixel, node) => {
      const distance = Math.hypot(pixel[0] - x, pixel[1] - y);
      if (distance < reach) [nearest, reach] = [node, distance];
    });
    return nearest;
  }

  /** @param {number} node */
  hover(node) {
    if (node === this.hovered) return;
    this.hovered = node;
    this.describe();
  }

  /** @param {string} text @param {boolean} jump whether to go to the best match */
  find(text, jump) {
    const { nodes } = this.data;
    const wanted = text.trim().toLowerCase();
    if (!wanted) return this.describe();
    const found = [...nodes.keys()]
      .filter((node) => nodes[node].name.toLowerCase().includes(wanted))
      .toSorted((a, b) => nodes[a].name.length - nodes[b].name.length);
    if (jump && found.length > 0) return this.visit(found[0]);
    return part(this.root, "aside").replaceChildren(...this.list(`${found.length} found`, found));
  }

  /** @param {number} node */
  visit(node) {
    const { points } = this.layout;
    this.chosen = node;
    this.hovered = -1;
    [this.view.x, this.view.y] = points[node];
    this.view.scale = Math.max(this.view.scale, this.homeScale * Math.sqrt(points.length / 60));
    this.describe();
  }

  /** @param {number} node @param {string} value */
  row(node, value) {
    const row = element("button", element("span", this.data.nodes[node].name), element("span", value));
    row.addEventListener("click", () => this.visit(node));
    return row;
  }

  /** @param {string} title @param {number[]} nodes */
  list(title, nodes) {
    const rows = nodes.slice(0, LISTED).map((node) => this.row(node, figure(this.routing.loads[node])));
    return [element("h4", title), ...rows];
  }

  get focus() {
    return this.hovered >= 0 ? this.hovered : this.chosen;
  }

  /** Fills the panel, for the node in focus or else for the whole network. */
  describe() {
    const panel = part(this.root, "aside");
    const node = this.focus;
    this.redraw();
    if (node < 0) {
      const hint = element("p", "Scroll to zoom and drag to move. Point at a node, or click it, for its route.");
      panel.replaceChildren(hint, ...this.list("Busiest", this.relays), ...this.list("Sinks", this.sinks));
      return;
    }
    const { name, note, role } = this.data.nodes[node];
    panel.replaceChildren(element("h3", name), element("p", note));
    if (role === "cut-off") panel.append(element("p", "No path to a sink."));
    for (const { name: title, loads, flows } of role === "cut-off" ? [] : this.data.routings) {
      panel.append(element("h4", `${title}: ${role === "sink" ? "receives" : "load"} ${figure(loads[node])}`));
      for (const [, to, flow] of flows.filter(([from]) => from === node)) {
        panel.append(this.row(to, `${figure(flow)} (${Math.round((100 * flow) / loads[node])}%)`));
      }
    }
  }

  redraw() {
    if (this.stale) return;
    this.stale = true;
    requestAnimationFrame(() => {
      this.stale = false;
      this.draw();
    });
  }

  /** From 0 to 1. The root keeps small loads apart. @param {number} load */
  heat(load) {
    return Math.min(1, Math.sqrt(load / (this.peak || 1)));
  }

  /** Many long lines would hide the nodes. @param {number} a @param {number} b */
  isLong(a, b) {
    const [[x0, y0], [x1, y1]] = [this.layout.points[a], this.layout.points[b]];
    return Math.hypot(x1 - x0, y1 - y0) * this.homeScale > 2000 / Math.sqrt(this.data.nodes.length);
  }

  draw() {
    const { canvas, pen, data, view } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    pen.scale(devicePixelRatio, devicePixelRatio);
    this.pixels = this.layout.points.map((point) => view.project(point));
    const visible = this.pixels.map(([x, y]) => x > -9 && y > -9 && x < width + 9 && y < height + 9);
    // Marks shrink as the view gets crowded.
    const size = Math.max(1.3, Math.min(5, 90 / Math.sqrt(visible.filter(Boolean).length)));

    pen.strokeStyle = "#e4e4e4";
    for (const [a, b] of data.links) {
      if ((visible[a] || visible[b]) && !this.isLong(a, b)) this.line(a, b, 0.6, false);
    }
    for (const [from, to, flow] of this.routing.flows) {
      if (!visible[from] && !visible[to]) continue;
      const [faint, heat] = [this.isLong(from, to), this.heat(flow)];
      pen.strokeStyle = `rgb(70 80 95 / ${faint ? 0.05 + 0.2 * heat * heat : 0.3 + 0.6 * heat})`;
      this.line(from, to, faint ? 0.6 : 0.5 + (1 + size) * heat * heat, size > 4 && !faint);
    }
    pen.strokeStyle = ROUTE;
    const route = new Set(this.focus < 0 ? [] : [this.focus]);
    for (const node of route) {
      for (const [, to] of this.nextHops[node]) {
        this.line(node, to, 2.5, true);
        route.add(to);
      }
    }
    data.nodes.forEach(({ role }, node) => role === "cut-off" && visible[node] && this.mark(node, size));
    const ranked = [...this.sinks, ...this.relays].filter((node) => visible[node]);
    for (let at = ranked.length - 1; at >= 0; at -= 1) this.mark(ranked[at], size);
    const named = size > 4 ? ranked : [...this.relays.slice(0, 3), ...this.sinks.slice(0, 6)];
    this.label([...new Set([...route, ...named])].filter((node) => visible[node]), size);
  }

  /** @param {number} from @param {number} to @param {number} width @param {boolean} arrow */
  line(from, to, width, arrow) {
    const { pen } = this;
    const [[x0, y0], [x1, y1]] = [this.pixels[from], this.pixels[to]];
    pen.lineWidth = width;
    pen.beginPath();
    pen.moveTo(x0, y0);
    pen.lineTo(x1, y1);
    const length = Math.hypot(x1 - x0, y1 - y0);
    if (arrow && length > 30) {
      const [dx, dy] = [x1 - x0, y1 - y0].map((v) => (v * (3 + width / 2)) / length);
      const [x, y] = [(x0 + x1) / 2, (y0 + y1) / 2];
      pen.moveTo(x - dx - dy, y - dy + dx);
      pen.lineTo(x + dx, y + dy);
      pen.lineTo(x - dx + dy, y - dy - dx);
    }
    pen.stroke();
  }

  /** @param {number} node @param {number} size */
  mark(node, size) {
    const { pen, data } = this;
    const [x, y] = this.pixels[node];
    const { role } = data.nodes[node];
    const heat = this.heat(this.routing.loads[node]);
    let colour = data.palette[Math.round(heat * (data.palette.length - 1))];
    pen.beginPath();
    if (role === "cut-off") {
      for (const side of [-size, size]) {
        pen.moveTo(x - size, y - side);
        pen.lineTo(x + size, y + side);
      }
    } else if (role === "sink") {
      colour = SINK;
      pen.rect(x - size - 2, y - size - 2, 2 * size + 4, 2 * size + 4);
    } else {
      pen.arc(x, y, size * 0.8 + heat * heat * (4 + size), 0, 2 * Math.PI);
    }
    const hollow = this.mixed && !data.placed[node];
    pen.fillStyle = hollow ? "#fff" : colour;
    pen.strokeStyle = role === "cut-off" ? "#999" : hollow ? colour : "#fff";
    pen.lineWidth = hollow && role !== "cut-off" ? 1.2 + 1.5 * heat : 0.8;
    pen.fill();
    pen.stroke();
  }

  /** Names as many as fit without overlap. @param {number[]} nodes @param {number} size */
  label(nodes, size) {
    const { pen } = this;
    const taken = nodes.slice(0, LABELS).map((node) => this.pixels[node]).map(([x, y]) => [x - 3, x + 3, y]);
    const most = taken.length + LABELS;
    for (const node of nodes) {
      const { name, role } = this.data.nodes[node];
      const text = `${name.length > 24 ? `${name.slice(0, 23)}…` : name} · ${figure(this.routing.loads[node])}`;
      pen.font = `${node === this.focus ? "bold 14px" : "12px"} system-ui, sans-serif`;
      const { width } = pen.measureText(text);
      const [at, y] = this.pixels[node];
      const gap = 2 * size + 4;
      const x = [at + gap, at - gap - width]
        .filter((left) => left >= 0 && left + width <= this.canvas.clientWidth)
        .find((left) => !taken.some(([l, r, row]) => left < r && left + width > l && Math.abs(y - row) < 15));
      if (x === undefined) continue;
      pen.fillStyle = "#ffffffd0";
      pen.fillRect(x - 1, y - 7, width + 2, 14);
      pen.fillStyle = node === this.focus ? ROUTE : role === "sink" ? SINK : "#222";
      pen.fillText(text, x, y + 4);
      if (taken.push([x, x + width, y]) === most) return;
    }
  }
}

export const maps = [...document.querySelectorAll(".map")].flatMap((root) => {
  /** @type {MapData} */
  const data = JSON.parse(part(root, "script").textContent ?? "");
  return data.routings.length > 0 ? [new LoadMap(root, data)] : [];
});
