// A chosen vehicle on the map: its route, and the cells that must keep off its grants.

function chooseVehicle(vehicle) {
  const route = new Set(vehicle?.route);
  const blocked = new Set([...route].flatMap((cell) => plant.cells[cell].neighbours).filter((cell) => !route.has(cell)));
  markers.forEach((marker, index) => {
    marker.classList.toggle("on-route", route.has(index));
    marker.classList.toggle("blocked", blocked.has(index));
  });
  const legs = [...links.values()].filter((path) => path.dataset.ends.split(" ").every((end) => route.has(Number(end))));
  // A curve only passes over a cell, so the route is already drawn beneath it.
  const straight = legs.map((path) => path.getAttribute("d")).filter((d) => !d.includes("Q"));
  byId("route").replaceChildren(...straight.map((d) => svgElement("path", { d })));
  byId("map-section").classList.toggle("routing", vehicle !== undefined);
  byId("vehicle").value = vehicle?.name ?? "";
  byId("route-summary").textContent = vehicle ? routeSummary(vehicle, route, blocked) : "";
  placeLabels();
}

function routeSummary(vehicle, route, blocked) {
  const meets = (other) => other !== vehicle && other.route.some((cell) => route.has(cell) || blocked.has(cell));
  const rivals = [...vehicles.values()].filter(meets).length;
  const free = plant.cells.length - route.size - blocked.size;
  const grants = `${planned ? "holds" : "needs at least"} ${counted(vehicle.load, "grant")}`;
  if (!vehicle.load) return `${vehicle.name} drives through ${cellsText(vehicle.route)}, and blocks nothing.`;
  return sentences(
    `${vehicle.name} ${grants} on its route through ${cellsText(vehicle.route)}.`,
    blocked.size > 0 && `It also blocks them in ${counted(blocked.size, "cell")} within earshot: ${cellsText([...blocked])}.`,
    rivals > 0 && `${counted(rivals, "other vehicle")} must keep off them.`,
    free > 0 && `${counted(free, "cell")} may reuse them.`);
}

function wireRoutes() {
  for (const name of vehicles.keys()) byId("vehicle").append(new Option(name, name));
  byId("vehicle").addEventListener("change", () => chooseVehicle(vehicles.get(byId("vehicle").value)));
  byId("vehicle-label").hidden = false;
}
