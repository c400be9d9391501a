// Following one flow through the slot grid, by pointer, by keyboard, or from a link.

const gridSquares = () => [...byId("grid").querySelectorAll("td")];

function trace(flow) {
  byId("cell-section").classList.toggle("tracing", flow !== undefined);
  for (const each of byId("cell-section").querySelectorAll("td:is(.up, .down, .again), #keys li")) {
    each.classList.toggle("traced", flowAt.get(each) === flow);
  }
}

function showInGrid(flow) {
  byId("range").value = Math.floor((slotsOf(flow)[0] ?? 0) / rangeLength) * rangeLength;
  if (vehicles.size) chooseVehicle(vehicles.get(flow.station));
  chooseCell(flow.cell);
  byId("cell-section").scrollIntoView();
  (gridSquares().find((each) => flowAt.get(each) === flow) ?? byId("cell")).focus();
}

// Only one square is in the tab order; the arrow keys move among them.
function stepInGrid(event) {
  const step = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
  if (!step || !flowAt.has(event.target)) return;
  event.preventDefault();
  const rows = [...byId("grid").querySelectorAll("tr:has(td)")].map((row) => [...row.querySelectorAll("td")]);
  const row = rows.findIndex((squares) => squares.includes(event.target));
  const onward = rows[row + step[0]] ?? [];
  const next = onward[Math.min(onward.length - 1, rows[row].indexOf(event.target) + step[1])];
  if (!next) return;
  event.target.tabIndex = -1;
  next.tabIndex = 0;
  next.focus();
}

function wireGrid() {
  for (const area of [byId("grid"), byId("keys")]) {
    for (const type of ["mouseover", "focusin"]) {
      area.addEventListener(type, ({ target }) => {
        const pointed = target.closest("td, li");
        if (!flowAt.has(pointed)) return;
        byId("readout").textContent = pointed.title;
        trace(flowAt.get(pointed));
      });
    }
    for (const type of ["mouseleave", "focusout"]) area.addEventListener(type, () => trace(undefined));
  }
  byId("grid").addEventListener("keydown", stepInGrid);

  for (let start = 0; start < plant.slots; start += rangeLength) {
    byId("range").append(new Option(`${start} to ${Math.min(plant.slots, start + rangeLength) - 1}`, start));
  }
  byId("range-label").hidden = rangeLength === plant.slots;
  for (const id of ["range", "unfold"]) byId(id).addEventListener("change", drawCell);
}
