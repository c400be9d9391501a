// Choosing a cell on the map, and zooming.

const MOST_SCALE = 2;

const markers = [...document.querySelectorAll(".marker")];
const points = markers.map((marker) => marker.getAttribute("transform").match(/\d+/g).map(Number));
const links = new Map([...document.querySelectorAll("#links path")].map((path) => [path.dataset.ends, path]));
let chosen = plant.first;

// The line between two neighbours, even if a dense map leaves it out.
function linkBetween(one, other) {
  const drawn = links.get(`${Math.min(one, other)} ${Math.max(one, other)}`);
  return svgElement("path", { d: drawn?.getAttribute("d") ?? `M${points[one]}L${points[other]}` });
}

function chooseCell(index) {
  chosen = index;
  markers.forEach((marker, other) => {
    marker.setAttribute("aria-pressed", other === index);
    marker.tabIndex = other === index ? 0 : -1;
  });
  byId("spokes").replaceChildren(...plant.cells[index].neighbours.map((other) => linkBetween(index, other)));
  byId("cell").value = index;
  placeLabels();
  drawCell();
}

function wireMarkers() {
  const steps = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1, Enter: 0, " ": 0 };
  markers.forEach((marker, index) => {
    marker.addEventListener("click", () => chooseCell(index));
    marker.addEventListener("keydown", (event) => {
      const next = index + steps[event.key];
      if (!markers[next]) return;
      event.preventDefault();
      chooseCell(next);
      markers[next].focus();
    });
  });
}

function wireZoom() {
  const [map, frame] = [byId("map"), byId("map-frame")];
  const { width } = map.viewBox.baseVal;
  const zoomBy = (factor) => {
    const wanted = Math.min(mapScale() * factor, MOST_SCALE);
    map.classList.remove("zoomed");
    if (wanted > 1.01 * mapScale()) {
      map.style.setProperty("--zoomed", `${wanted * width}px`);
      map.classList.add("zoomed");
      frame.scrollTo(points[chosen][0] * wanted - frame.clientWidth / 2, points[chosen][1] * wanted - frame.clientHeight / 2);
    }
    placeLabels();
  };
  byId("zoom-in").addEventListener("click", () => zoomBy(2));
  byId("zoom-out").addEventListener("click", () => zoomBy(0.5));
  addEventListener("resize", placeLabels);
}
