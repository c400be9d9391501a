// Brings to life the sections that this plant has.

if (plant.cells.length) {
  wireCell();
  wireMarkers();
  wireZoom();
  if (vehicles.size) wireRoutes();
  if (planned) wireGrid();
  chooseCell(chosen);
}
if (plant.loops.length) wireLoops();
if (flows.length) wireFlows();
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((each) => (each.open = true)));
