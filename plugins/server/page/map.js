// A canvas that shows roads, a tour and stops, and that can be dragged and zoomed.

const STOP_RADIUS = 11;
const DRAG_PIXELS = 4;

export class MapView {
  roads = [];
  tour = [];
  stops = []; // { at: [x, y], label }
  onClick = () => {};
  onMove = () => {};

  constructor(canvas, { extent: [west, south, east, north], geographic }) {
    this.canvas = canvas;
    this.centre = [(west + east) / 2, (south + north) / 2];
    this.squeeze = geographic ? Math.cos((this.centre[1] * Math.PI) / 180) : 1;
    const fit = Math.min(canvas.clientWidth / ((east - west) * this.squeeze), canvas.clientHeight / (north - south));
    this.scale = Number.isFinite(fit) ? 0.95 * fit : 1;
    this.#listen();
  }

  toPixel([x, y]) {
    return [
      this.canvas.clientWidth / 2 + (x - this.centre[0]) * this.scale * this.squeeze,
      this.canvas.clientHeight / 2 - (y - this.centre[1]) * this.scale,
    ];
  }

  toMap([x, y]) {
    return [
      this.centre[0] + (x - this.canvas.clientWidth / 2) / (this.scale * this.squeeze),
      this.centre[1] - (y - this.canvas.clientHeight / 2) / this.scale,
    ];
  }

  // West, south, east and north of what is shown.
  get box() {
    return [...this.toMap([0, this.canvas.clientHeight]), ...this.toMap([this.canvas.clientWidth, 0])];
  }

  zoom(factor, pixel = this.toPixel(this.centre)) {
    const anchor = this.toMap(pixel);
    this.scale *= factor;
    this.#hold(anchor, pixel);
  }

  draw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = undefined;
      this.#paint();
    });
  }

  // Moves the map so that a place lies under a pixel.
  #hold(place, pixel) {
    const there = this.toMap(pixel);
    this.centre = this.centre.map((value, axis) => value + place[axis] - there[axis]);
    this.draw();
    this.onMove();
  }

  #listen() {
    const { canvas } = this;
    const pixelOf = (event) => [event.offsetX, event.offsetY];
    const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    let press;
    canvas.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      press = { pixel: pixelOf(event), place: this.toMap(pixelOf(event)), dragged: false };
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener("pointermove", (event) => {
      if (press && (press.dragged ||= apart(press.pixel, pixelOf(event)) > DRAG_PIXELS)) {
        this.#hold(press.place, pixelOf(event));
      }
    });
    canvas.addEventListener("pointerup", () => {
      if (press && !press.dragged) {
        const hit = this.stops.findLast((stop) => apart(this.toPixel(stop.at), press.pixel) <= STOP_RADIUS);
        this.onClick(press.place, hit);
      }
      press = undefined;
    });
    canvas.addEventListener("pointercancel", () => (press = undefined));
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.zoom(2 ** (-event.deltaY / 300), pixelOf(event));
    }, { passive: false });
    new ResizeObserver(() => this.zoom(1)).observe(canvas);
  }

  #paint() {
    const { canvas } = this;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    Object.assign(pen, { lineJoin: "round", textAlign: "center", textBaseline: "middle", font: "bold 12px sans-serif" });
    this.#stroke(pen, this.roads, "#a9adb3", 1);
    this.#stroke(pen, [this.tour], "#d7301f", 3.5);
    for (const { at, label } of this.stops) {
      const [x, y] = this.toPixel(at);
      pen.beginPath();
      pen.arc(x, y, STOP_RADIUS, 0, 2 * Math.PI);
      pen.fillStyle = "#174ea6";
      pen.fill();
      pen.fillStyle = "#fff";
      pen.fillText(label, x, y + 1);
    }
  }

  #stroke(pen, lines, colour, width) {
    const [left, top] = this.toPixel([0, 0]);
    const [across, up] = [this.scale * this.squeeze, this.scale];
    pen.beginPath();
    for (const line of lines) {
      line.forEach(([x, y], i) => pen[i ? "lineTo" : "moveTo"](left + x * across, top - y * up));
    }
    Object.assign(pen, { strokeStyle: colour, lineWidth: width });
    pen.stroke();
  }
}
