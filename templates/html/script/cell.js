// The section on the chosen cell: its summary, and then its slots, or on a failure its load.

function drawCell() {
  const cell = plant.cells[chosen];
  const room = planned ? neighboursThatFit() : Infinity;
  const shown = [chosen, ...cell.neighbours.slice(0, room)].map((index) => plant.cells[index]);
  const leftOut = cell.neighbours.length + 1 - shown.length;
  const visitors = [...vehicles.values()].filter(({ route }) => route.includes(chosen)).length;
  const verb = planned ? "holds" : "needs";
  byId("cell-name").textContent = cell.name;
  byId("cell-summary").textContent = sentences(
    cell.description && cell.description.replace(/\.?\s*$/, "."),
    `It has ${counted(cell.neighbours.length, "neighbour")} and ${verb} ${counted(cell.load, "grant")}.`,
    visitors > 0 && `That includes the grants of ${counted(visitors, "vehicle")} on whose route it lies.`,
    `Its fullest group ${verb} ${numberText(cell.groupLoad)} of ${numberText(plant.capacity)}.`,
    leftOut > 0 && `${numberText(leftOut)} of the neighbours are not drawn.`);
  if (planned) drawGrid(shown);
  else byId("grid").replaceChildren(...loadBars(shown));
}

function loadBars(cells) {
  const fullWidth = cells.reduce((most, cell) => Math.max(most, cell.load), plant.capacity || 1);
  return cells.map((cell, index) => {
    const share = element("span", { style: `width: ${100 * cell.load / fullWidth}%` });
    const bar = element("div", { className: "bar", style: `--capacity: ${100 * plant.capacity / fullWidth}%` }, share);
    return element("div", { className: index ? "load" : "load chosen" },
      element("span", {}, cell.name), bar, element("span", {}, counted(cell.load, "grant")));
  });
}

function wireCell() {
  plant.cells.forEach((cell, index) => byId("cell").append(new Option(cell.name, index)));
  byId("cell").addEventListener("change", () => chooseCell(Number(byId("cell").value)));
  byId("cell-section").hidden = false;
}
