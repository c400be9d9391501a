// Draws the slot grid, in bands of slots under an axis in time, and the key to its letters.

const SLOTS_PER_BAND = 50;
const BANDS_PER_RANGE = 2;
const SLOTS_PER_TICK = 5;
const MOST_NAMED_SLOTS = 12;
const MOST_GRID_SQUARES = 20000;

const named = plant.slots <= MOST_NAMED_SLOTS;
const tickLength = named ? 1 : SLOTS_PER_TICK;
const evenBand = plant.slots / Math.ceil(plant.slots / SLOTS_PER_BAND);
const bandLength = Math.min(plant.slots, Math.ceil(evenBand / tickLength) * tickLength);
const rangeLength = Math.min(plant.slots, bandLength * BANDS_PER_RANGE);
const flowAt = new WeakMap();

const neighboursThatFit = () => Math.ceil(MOST_GRID_SQUARES / (rangeLength * plant.channels.length));

function drawGrid(cells) {
  const first = Number(byId("range").value);
  const tags = tagFlows(cells);
  const starts = sequence(0, BANDS_PER_RANGE).map((number) => first + number * bandLength).filter((start) => start < plant.slots);
  const bands = starts.map((start) => rowsFrom(start, cells, tags));
  const empty = bands.flat().filter((row) => row.empty).length;
  byId("grid").replaceChildren(...bands.map((rows, number) => band(cells, rows, starts[number])));
  byId("grid").querySelector("td")?.setAttribute("tabindex", 0);
  byId("unfold-label").hidden = !empty;
  byId("folded").textContent = counted(empty, "folded row");
  drawKey(tags, cells[0]);
  trace(undefined);
}

// A row for each cell and channel. One that adds no grant to those above it is empty.
function rowsFrom(start, cells, tags) {
  const slots = sequence(start, Math.min(bandLength, plant.slots - start));
  return cells.flatMap((cell) => plant.channels.map((channel, column) => {
    const uses = slots.map((slot) => pairUse(cell, slot * plant.channels.length + column, tags));
    return { cell, channel, uses, empty: !uses.some((use) => use.drawn) };
  }));
}

function axis(slots) {
  const ticks = slots.filter((slot) => slot % tickLength === 0);
  const row = (title, text) => element("tr", { className: title },
    element("th", { colSpan: 2, className: "corner" }, title),
    ...ticks.map((slot) => element("th", { scope: "col", colSpan: Math.min(tickLength, slots.at(-1) + 1 - slot) },
      slot < plant.slots ? text(slot) : "")));
  return element("thead", {}, ...(plant.slotTimeNs ? [row("time", timeText)] : []), row("slot", String));
}

function band(cells, rows, start) {
  const columns = element("colgroup", {},
    element("col", { className: "names" }), element("col", { className: "channels" }), element("col", { span: bandLength }));
  const table = element("table", { className: named ? "named" : "", role: "grid", ariaLabel: "Grants by slot and channel" },
    columns, axis(sequence(start, bandLength)));
  table.style.setProperty("--slots", bandLength);
  for (const cell of cells) {
    const own = rows.filter((row) => row.cell === cell);
    const lines = own.filter((row) => !row.empty || byId("unfold").checked).map((row) => element("tr", {},
      element("th", { scope: "row" }, `ch ${row.channel}`),
      ...row.uses.map((use, step) => square(row, start + step, use))));
    if (!lines.length) {
      const text = own.some(({ uses }) => uses.some((use) => use.flow)) ? "only the vehicles above" : "no grants";
      lines.push(element("tr", {}, element("th", { colSpan: bandLength + 1, className: "folded" }, text)));
    }
    lines[0].prepend(element("th", { scope: "rowgroup", rowSpan: lines.length, title: cell.name }, cell.name));
    table.append(element("tbody", { className: cell === cells[0] ? "chosen" : "" }, ...lines));
  }
  return table;
}

function square({ cell, channel }, slot, use) {
  const title = `${cell.name}, slot ${slot}, channel ${channel}: ${use.text}`;
  const made = element("td", { className: use.kind, title, tabIndex: -1 }, (named && use.name) || use.sign);
  if (use.hue !== undefined) made.style.setProperty("--hue", use.hue);
  flowAt.set(made, use.flow);
  return made;
}

function drawKey(tags, cell) {
  const entries = (own) => [...tags].filter(([, tag]) => (tag.cell === cell) === own).map(([flow, tag]) => {
    const use = flowUse(flow, tag.cell, tag);
    const swatch = element("i", { className: use.kind, style: `--hue: ${use.hue}` }, use.sign);
    const entry = element("li", { title: use.text }, swatch, flow.name);
    flowAt.set(entry, flow);
    return entry;
  });
  const others = entries(false);
  byId("key").replaceChildren(...entries(true));
  byId("other-key").replaceChildren(...others);
  byId("other-count").textContent = counted(others.length, "flow");
  byId("keys").hidden = named;
  byId("others").hidden = !others.length;
}
