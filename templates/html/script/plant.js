// The plant's data, and helpers for words and elements. Users' text only ever becomes text nodes.

const MOST_NAMED_CELLS = 3;

const byId = (id) => document.getElementById(id);
const plant = JSON.parse(byId("data").textContent);
const planned = document.body.classList.contains("planned");
const vehicles = new Map(plant.vehicles.map(([name, route, load]) => [name, { name, route, load }]));
const flows = plant.flows.map(
  ([name, cell, station, downlink, status, period, size, reward, deadline, grants, delay, note, extras], index) =>
    ({ index, name, cell, station, downlink, status, period, size, reward, deadline, grants, delay,
      note: plant.notes[note], route: vehicles.get(station)?.route, ...extras }));

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function svgElement(tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  return made;
}

const numberText = new Intl.NumberFormat("en", { maximumFractionDigits: 3 }).format;
const counted = (count, noun) => `${numberText(count)} ${noun}${count === 1 ? "" : "s"}`;
const sentences = (...some) => some.filter(Boolean).join(" ");
const sequence = (first, length) => Array.from({ length }, (_, offset) => first + offset);

function timeText(slots) {
  if (slots === 0) return "0";
  if (!plant.slotTimeNs) return counted(slots, "slot");
  const ns = slots * plant.slotTimeNs;
  const [scale, unit] = [[1e9, "s"], [1e6, "ms"], [1e3, "µs"]].find(([least]) => ns >= least) ?? [1, "ns"];
  return `${numberText(ns / scale)} ${unit}`;
}

const cellNames = (indices) => indices.map((index) => plant.cells[index].name).join(", ");

function cellsText(indices) {
  const rest = indices.length - MOST_NAMED_CELLS;
  if (rest <= 1) return cellNames(indices);
  if (indices.length === plant.cells.length) return `all ${counted(indices.length, "cell")}`;
  return `${cellNames(indices.slice(0, MOST_NAMED_CELLS))} and ${numberText(rest)} more`;
}

const slotOf = (pair) => Math.floor(pair / plant.channels.length);

// The slots of a flow's grants, in order.
function slotsOf(flow) {
  const cell = plant.cells[flow.cell];
  return cell.pairs.filter((_, grant) => cell.holders[grant] === flow.index).map(slotOf);
}
