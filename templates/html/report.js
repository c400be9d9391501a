// Draws the slot grid and the table of flows. Users' text only ever becomes text nodes.
"use strict";

const SLOTS_PER_BAND = 64;
const BANDS_PER_RANGE = 2;
const MOST_NAMED_SLOTS = 12;
const MOST_GRID_SQUARES = 20000;
const MOST_NAMED_CELLS = 3;
const ROWS_PER_PAGE = 100;
const MOST_PRINTED_ROWS = 2000;

const byId = (id) => document.getElementById(id);
const plant = JSON.parse(byId("data").textContent);
const planned = document.body.classList.contains("planned");
const routes = new Map(plant.routes);
const flows = plant.flows.map(
  ([name, cell, station, downlink, status, period, size, reward, deadline, grants, delay, note, extras]) =>
    ({ name, cell, station, downlink, status, period, size, reward, deadline, grants, delay, note: plant.notes[note],
      route: routes.get(station), ...extras }));

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const numberText = new Intl.NumberFormat("en", { maximumFractionDigits: 3 }).format;
const counted = (count, noun) => `${numberText(count)} ${noun}${count === 1 ? "" : "s"}`;

function timeText(slots) {
  if (!plant.slotTimeNs) return counted(slots, "slot");
  const ns = slots * plant.slotTimeNs;
  const [scale, unit] = [[1e9, "s"], [1e6, "ms"], [1e3, "µs"]].find(([least]) => ns >= least) ?? [1, "ns"];
  return `${numberText(ns / scale)} ${unit}`;
}

const cellNames = (indices) => indices.map((index) => plant.cells[index].name).join(", ");

function routeText(route) {
  const rest = route.length - MOST_NAMED_CELLS;
  if (rest <= 1) return cellNames(route);
  if (route.length === plant.cells.length) return `all ${counted(route.length, "cell")}`;
  return `${cellNames(route.slice(0, MOST_NAMED_CELLS))} and ${numberText(rest)} more`;
}

// Only one of a set of elements is in the tab order; arrow keys move within the set.
function moveFocus(from, to) {
  if (!to) return;
  from.tabIndex = -1;
  to.tabIndex = 0;
  to.focus();
}

// The map

const markers = [...document.querySelectorAll(".marker")];
let chosen = plant.first;

function chooseCell(index) {
  chosen = index;
  markers.forEach((marker, other) => {
    marker.setAttribute("aria-pressed", other === index);
    marker.tabIndex = other === index ? 0 : -1;
  });
  for (const link of document.querySelectorAll(".links path")) {
    link.classList.toggle("chosen", link.dataset.ends.split(" ").includes(String(index)));
  }
  byId("cell").value = index;
  drawCell();
}

function wireMap() {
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

  const map = byId("map");
  const frame = byId("map-frame");
  const { width, height } = map.viewBox.baseVal;
  const fitted = () => Math.min(frame.clientWidth / width, frame.clientHeight / height);
  let zoom = 1;
  const setZoom = (wanted) => {
    map.classList.remove("zoomed");
    map.style.width = "";
    zoom = Math.max(1, Math.min(wanted, 1.5 / fitted()));
    if (zoom === 1) return;
    map.style.width = `${zoom * fitted() * width}px`;
    map.classList.add("zoomed");
    markers[chosen].scrollIntoView({ block: "nearest", inline: "center" });
  };
  byId("zoom").hidden = fitted() > 0.8;
  byId("zoom-in").addEventListener("click", () => setZoom(zoom * 2));
  byId("zoom-out").addEventListener("click", () => setZoom(zoom / 2));
}

// The chosen cell

const reserved = new Set(plant.reserved);
const bandLength = Math.ceil(plant.slots / Math.ceil(plant.slots / SLOTS_PER_BAND));
const rangeLength = Math.min(plant.slots, bandLength * BANDS_PER_RANGE);
const squares = new WeakMap();

function holdersOf(cell) {
  return (cell.byPair ??= new Map(cell.pairs.map((pair, index) => [pair, cell.holders[index]])));
}

// Without a common clock, one grant keeps the neighbours off its whole channel.
function blocks(cell, pair) {
  if (plant.synchronised) return holdersOf(cell).has(pair);
  cell.columns ??= new Set(cell.pairs.map((each) => each % plant.channels.length));
  return cell.columns.has(pair % plant.channels.length);
}

function drawCell() {
  const cell = plant.cells[chosen];
  const room = planned ? Math.ceil(MOST_GRID_SQUARES / (rangeLength * plant.channels.length)) : Infinity;
  const shown = [chosen, ...cell.neighbours.slice(0, room)].map((index) => plant.cells[index]);
  const leftOut = cell.neighbours.length + 1 - shown.length;
  const visitors = [...routes.values()].filter((route) => route.includes(chosen)).length;
  byId("cell-name").textContent = cell.name;
  byId("cell-summary").textContent = [
    cell.description && cell.description.replace(/\.?\s*$/, "."),
    `It ${planned ? "holds" : "needs"} ${counted(cell.load, "grant")} and has ${counted(cell.neighbours.length, "neighbour")}.`,
    visitors > 0 && `That includes the grants of ${counted(visitors, "vehicle")} on whose route it lies.`,
    `Its fullest group ${planned ? "holds" : "needs"} ${numberText(cell.groupLoad)} of ${numberText(plant.capacity)}.`,
    leftOut > 0 && `${numberText(leftOut)} of the neighbours are not drawn.`,
  ].filter(Boolean).join(" ");
  byId("grid").classList.remove("tracing");
  byId("grid").replaceChildren(...(planned ? bands(shown) : loadBars(shown)));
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

function bands(cells) {
  const first = Number(byId("range").value);
  const tables = [];
  for (let start = first; start < Math.min(plant.slots, first + rangeLength); start += bandLength) {
    tables.push(band(cells, Array.from({ length: bandLength }, (_, offset) => start + offset)));
  }
  tables[0].querySelector("td").tabIndex = 0;
  return tables;
}

function band(cells, slots) {
  const named = plant.slots <= MOST_NAMED_SLOTS;
  const numbered = (slot) => slot < plant.slots && (slots.length <= 25 || slot % 5 === 0);
  const head = element("tr", {},
    element("th", { style: "width: 120px", ariaLabel: "cell" }), element("th", { style: "width: 48px", className: "corner" }, "slot"),
    ...slots.map((slot) => element("th", { scope: "col", ariaLabel: `slot ${slot}` }, numbered(slot) ? slot : "")));
  const table = element("table", { className: named ? "named" : "", role: "grid", ariaLabel: "Grants by slot and channel" },
    element("thead", {}, head));
  table.style.maxWidth = `${170 + slots.length * (named ? 150 : 44)}px`;
  cells.forEach((cell, index) => {
    const rows = plant.channels.map((channel, column) => element("tr", {},
      element("th", { scope: "row" }, `ch ${channel}`),
      ...slots.filter((slot) => slot < plant.slots).map((slot) => square(cell, slot, column, named))));
    rows[0].prepend(element("th", { scope: "rowgroup", rowSpan: rows.length, title: cell.name }, cell.name));
    table.append(element("tbody", { className: index ? "" : "chosen" }, ...rows));
  });
  return table;
}

function square(cell, slot, column, named) {
  const use = pairUse(cell, slot, slot * plant.channels.length + column);
  const text = `${cell.name}, slot ${slot}, channel ${plant.channels[column]}: ${use.text}`;
  const made = element("td", { className: use.kind, title: text, tabIndex: -1 },
    named && use.name ? `${use.sign} ${use.name}` : use.sign);
  if (use.flow?.route) made.classList.add("moves");
  squares.set(made, use.flow);
  return made;
}

function pairUse(cell, slot, pair) {
  const holder = holdersOf(cell).get(pair);
  if (typeof holder === "number") return flowUse(flows[holder]);
  if (holder === null) return { kind: "own", sign: "●", name: "own", text: "the cell's own" };
  if (holder !== undefined) return { kind: "own", sign: "●", name: holder, text: `upkeep of ${holder}` };
  if (reserved.has(slot)) return { kind: "reserved", sign: "", text: "reserved" };
  const rival = cell === plant.cells[chosen] && cell.neighbours.find((other) => blocks(plant.cells[other], pair));
  if (typeof rival === "number") return { kind: "taken", sign: "×", text: `held by ${plant.cells[rival].name}` };
  return { kind: "", sign: "", text: "not granted" };
}

function flowUse(flow) {
  const way = flow.downlink ? ["downlink", "to"] : ["uplink", "from"];
  const facts = [
    flow.station === null ? way[0] : `${way.join(" ")} ${flow.station}`,
    counted(flow.grants, "grant"),
    `worst delay ${timeText(flow.delay)}`,
  ];
  if (flow.route) facts.push(`on a route through ${routeText(flow.route)}`);
  const [kind, sign] = flow.downlink ? ["down", "▼"] : ["up", "▲"];
  return { kind, sign, flow, name: flow.name, text: `${flow.name} (${facts.join(", ")})` };
}

function trace(flow) {
  byId("grid").classList.toggle("tracing", flow !== undefined);
  for (const each of byId("grid").querySelectorAll(".up, .down")) {
    each.classList.toggle("traced", squares.get(each) === flow);
  }
}

function wireGrid() {
  const grid = byId("grid");
  for (const type of ["mouseover", "focusin"]) {
    grid.addEventListener(type, ({ target }) => {
      if (!squares.has(target)) return;
      byId("readout").textContent = target.title;
      trace(squares.get(target));
    });
  }
  for (const type of ["mouseleave", "focusout"]) grid.addEventListener(type, () => trace(undefined));
  grid.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
    if (!step || !squares.has(event.target)) return;
    event.preventDefault();
    const rows = [...grid.querySelectorAll("tbody tr")];
    const squaresOf = (row) => [...(row?.querySelectorAll("td") ?? [])];
    const row = event.target.parentElement;
    const next = squaresOf(rows[rows.indexOf(row) + step[0]]);
    moveFocus(event.target, next[Math.min(next.length - 1, squaresOf(row).indexOf(event.target) + step[1])]);
  });

  for (let start = 0; start < plant.slots; start += rangeLength) {
    byId("range").append(new Option(`${start} to ${Math.min(plant.slots, start + rangeLength) - 1}`, start));
  }
  byId("range-label").hidden = !planned || rangeLength === plant.slots;
  byId("range").addEventListener("change", drawCell);
  plant.cells.forEach((cell, index) => byId("cell").append(new Option(cell.name, index)));
  byId("cell").addEventListener("change", () => chooseCell(Number(byId("cell").value)));
}

// The table of flows

function showInGrid(flow) {
  const cell = plant.cells[flow.cell];
  const pair = cell.pairs[cell.holders.indexOf(flows.indexOf(flow))] ?? 0;
  byId("range").value = Math.floor(pair / plant.channels.length / rangeLength) * rangeLength;
  chooseCell(flow.cell);
  byId("cell-section").scrollIntoView();
  ([...byId("grid").querySelectorAll("td")].find((each) => squares.get(each) === flow) ?? byId("cell")).focus();
}

function placeCell({ cell, route }) {
  if (!route) return [plant.cells[cell].name];
  return [element("span", { className: "route", title: cellNames(route) }, routeText(route))];
}

function deadlineCell({ delay, deadline }) {
  if (delay === null) return [timeText(deadline)];
  const used = `${Math.floor(100 * delay / deadline)}%`;
  return [timeText(deadline), element("span", { className: "meter", style: `--used: ${used}`, title: `${used} used` })];
}

const extraColumn = (title, name, text) =>
  ({ title, style: "number", key: (flow) => flow[name] ?? null, show: (flow) => [text(flow[name], flow)] });

const watchdogText = (slots, { misses_survived: misses }) =>
  timeText(slots) + (misses === undefined ? "" : `, survives ${numberText(misses)} missed`);

// `key` sorts and is searched; `show` gives the contents of a cell whose key is not null.
const columns = [
  { title: "Flow", key: (flow) => flow.name,
    show: (flow) => [element("button", { type: "button", onclick: () => showInGrid(flow) }, flow.name)] },
  { title: "Cell", key: (flow) => cellNames(flow.route ?? [flow.cell]), show: placeCell },
  { title: "Station", key: (flow) => flow.station },
  { title: "Direction", key: (flow) => (flow.downlink ? "downlink" : "uplink") },
  { title: "Status", style: "status", key: (flow) => flow.status },
  { title: "Period", style: "number", key: (flow) => flow.period, show: (flow) => [timeText(flow.period)] },
  { title: "Size", style: "number", key: (flow) => flow.size, show: (flow) => [`${flow.size} fragment${flow.size > 1 ? "s" : ""}`] },
  { title: "Reward", style: "number", key: (flow) => flow.reward },
  { title: planned ? "Grants" : "Least grants", style: "number", key: (flow) => flow.grants || null },
  { title: "Worst delay", style: "number", key: (flow) => flow.delay, show: (flow) => [timeText(flow.delay)] },
  { title: "Deadline", style: "number", key: (flow) => flow.deadline, show: deadlineCell },
  extraColumn("Release", "release", timeText),
  extraColumn("Jitter", "jitter", timeText),
  extraColumn("Retries", "retries", numberText),
  extraColumn("Miss probability", "miss_probability", (chance) => chance.toExponential(1)),
  extraColumn("Watchdog", "watchdog", watchdogText),
  { title: planned ? "Reason or note" : "Note", style: "note", key: (flow) => flow.note },
].filter((column) => flows.some((flow) => column.key(flow) !== null));

const collator = new Intl.Collator("en", { numeric: true });
let ordered = flows;
let rowLimit = ROWS_PER_PAGE;

function sortBy(column, heading) {
  const sign = heading.ariaSort === "ascending" ? -1 : 1;
  for (const each of heading.parentElement.children) each.removeAttribute("aria-sort");
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const compare = column.style === "number" ? (a, b) => a - b : collator.compare;
  const keyed = flows.filter((flow) => column.key(flow) !== null);
  keyed.sort((a, b) => sign * compare(column.key(a), column.key(b)));
  ordered = keyed.concat(flows.filter((flow) => column.key(flow) === null));
  drawFlows();
}

function matches(flow, words, status) {
  if (status && flow.status !== status) return false;
  if (!words.length) return true;
  flow.text ??= columns.filter(({ style }) => style !== "number").map(({ key }) => key(flow)).join("\n").toLowerCase();
  return words.every((word) => flow.text.includes(word));
}

function flowRow(flow) {
  return element("tr", { className: flow.status }, ...columns.map(({ key, show, style = "" }) => {
    const value = key(flow);
    const contents = value === null ? [] : show?.(flow) ?? [style === "number" ? numberText(value) : value];
    return element("td", { className: style }, ...contents);
  }));
}

function drawFlows(limit = rowLimit) {
  const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const status = byId("status").value;
  const found = ordered.filter((flow) => matches(flow, words, status));
  const shown = found.slice(0, limit);
  byId("flows").tBodies[0].replaceChildren(...shown.map(flowRow));
  byId("more").hidden = shown.length === found.length;
  byId("flow-count").textContent =
    `Showing ${numberText(shown.length)} of ${counted(found.length, found.length < flows.length ? "matching flow" : "flow")}.`;
}

function wireFlows() {
  for (const column of columns) {
    const button = element("button", { type: "button", onclick: () => sortBy(column, heading) }, column.title);
    const heading = element("th", { scope: "col", className: column.style ?? "" }, button);
    byId("flows").tHead.rows[0].append(heading);
  }
  const withLimit = (limit) => drawFlows((rowLimit = limit));
  for (const id of ["search", "status"]) byId(id).addEventListener("input", () => withLimit(ROWS_PER_PAGE));
  byId("more").addEventListener("click", () => withLimit(rowLimit * 3));
  byId("see-rejected")?.addEventListener("click", () => {
    byId("search").value = "";
    byId("status").value = "rejected";
    withLimit(ROWS_PER_PAGE);
  });
  addEventListener("beforeprint", () => drawFlows(Math.max(rowLimit, MOST_PRINTED_ROWS)));
  addEventListener("afterprint", () => drawFlows());
}

addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((each) => (each.open = true)));
if (plant.cells.length) {
  byId("cell-section").hidden = false;
  wireMap();
  wireGrid();
  chooseCell(chosen);
}
if (flows.length) {
  byId("flow-section").hidden = false;
  wireFlows();
  drawFlows();
}
