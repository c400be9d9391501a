// Keeps the map's labels legible at any scale: each goes where it has room, or waits for a zoom.

const LABEL_SIZE = 14;
const LEAST_LABEL_PIXELS = 11.5;
const LEAST_SCALE_FOR_FIGURES = 0.68;
const MARKER_RADIUS = 21;
const ROOM_FOR_A_MARKER = 68;
const CLEARANCE = [20, 8]; // across and down from any other marker, so that it is plain whose a label is

const labels = [...document.querySelectorAll("#labels text")];
const ruler = document.createElement("canvas").getContext("2d");
const mapScale = () => byId("map").getScreenCTM().a;

// Boxes, as [left, top, right, bottom], filed under each square of the map that they touch.
class Occupied {
  #squares = new Map();

  constructor(side) {
    this.side = side;
  }

  *#listsUnder(box) {
    const [left, top, right, bottom] = box.map((edge) => Math.floor(edge / this.side));
    for (let x = left; x <= right; x++) {
      for (let y = top; y <= bottom; y++) {
        const key = `${x} ${y}`;
        if (!this.#squares.has(key)) this.#squares.set(key, []);
        yield this.#squares.get(key);
      }
    }
  }

  add(box) {
    for (const list of this.#listsUnder(box)) list.push(box);
  }

  overlaps(box, except) {
    const touches = (other) =>
      other !== except && box[0] < other[2] && other[0] < box[2] && box[1] < other[3] && other[1] < box[3];
    return [...this.#listsUnder(box)].some((list) => list.some(touches));
  }
}

// Below the marker, to its right, to its left, and above.
function boxesAround([x, y], radius, width, height) {
  const [across, down] = [radius + 5 + width / 2, radius + 5 + height / 2];
  return [[x, y + down], [x + across, y], [x - across, y], [x, y - down]]
    .map(([midX, midY]) => [midX - width / 2, midY - height / 2, midX + width / 2, midY + height / 2]);
}

// On a shrunken map the markers grow into any room between them, and lose their figures only if that is too little.
function growMarkers(map) {
  const growth = Math.max(1, Math.min(0.85 / mapScale(), map.dataset.gap / ROOM_FOR_A_MARKER));
  map.style.setProperty("--growth", growth);
  map.classList.toggle("overview", growth * mapScale() < LEAST_SCALE_FOR_FIGURES);
  const radius = growth * MARKER_RADIUS;
  byId("arrow")?.setAttribute("refX", radius + 17);
  return radius;
}

function placeLabels() {
  const map = byId("map");
  const radius = growMarkers(map);
  const size = Math.max(LEAST_LABEL_PIXELS, LABEL_SIZE * Math.min(1, mapScale())) / mapScale();
  ruler.font = `100px ${getComputedStyle(map).fontFamily}`;
  map.style.setProperty("--label", `${size}px`);

  const [taken, near] = [new Occupied(6 * size), new Occupied(6 * size)];
  const around = ([x, y], across, down) => [x - radius - across, y - radius - down, x + radius + across, y + radius + down];
  const surrounds = points.map((point) => around(point, ...CLEARANCE));
  for (const point of points) taken.add(around(point, 0, 0));
  for (const box of surrounds) near.add(box);
  const inside = (box) => box[0] >= 0 && box[2] <= map.viewBox.baseVal.width;
  const places = points.map((point, index) =>
    boxesAround(point, radius, (ruler.measureText(labels[index].textContent).width / 100 + 0.3) * size, 1.15 * size));
  const urgent = [...markers.keys()].filter((index) => markers[index].matches(".fault, .on-route"));
  const waiting = new Set([chosen, ...urgent, ...markers.keys()]);
  const settle = (index, box) => {
    if (!box) return;
    waiting.delete(index);
    taken.add(box);
    labels[index].setAttribute("x", (box[0] + box[2]) / 2);
    labels[index].setAttribute("y", (box[1] + box[3]) / 2);
  };
  const free = (box) => inside(box) && !taken.overlaps(box);
  // Where nearly all labels are below their markers, one there needs no clearance.
  if (!map.classList.contains("overview")) for (const index of waiting) settle(index, places[index].slice(0, 1).find(free));
  for (const index of waiting) {
    const clear = places[index].find((box) => free(box) && !near.overlaps(box, surrounds[index]));
    settle(index, clear ?? (index === chosen && places[index].find(inside)));
  }
  labels.forEach((label, index) => label.classList.toggle("crowded-out", waiting.has(index)));
  if (waiting.size || radius * mapScale() < 0.8 * MARKER_RADIUS) byId("zoom").hidden = false;
}
