// What one cell does with one pair, and the letter and the hue that tell its flow from the others.

const HUES = [215, 32, 160, 320, 55, 265, 5, 190, 100];

const reserved = new Set(plant.reserved);

function holdersOf(cell) {
  return (cell.byPair ??= new Map(cell.pairs.map((pair, index) => [pair, cell.holders[index]])));
}

// Without a common clock, one grant keeps the neighbours off its whole channel.
function blocks(cell, pair) {
  if (plant.synchronised) return holdersOf(cell).has(pair);
  cell.columns ??= new Set(cell.pairs.map((each) => each % plant.channels.length));
  return cell.columns.has(pair % plant.channels.length);
}

// A to Z, then Aa, Ab and so on.
function letters(number) {
  const last = String.fromCharCode(97 + number % 26);
  return number < 26 ? last.toUpperCase() : letters(Math.floor(number / 26) - 1) + last;
}

// Tags each flow of these cells, under the first cell that has it.
function tagFlows(cells) {
  const tags = new Map();
  for (const cell of cells) {
    const held = cell.holders.filter((holder) => typeof holder === "number").sort((a, b) => a - b);
    for (const flow of held.map((index) => flows[index])) {
      if (!tags.has(flow)) tags.set(flow, { cell, sign: letters(tags.size), hue: HUES[tags.size % HUES.length] });
    }
  }
  return tags;
}

function pairUse(cell, pair, tags) {
  const holder = holdersOf(cell).get(pair);
  if (typeof holder === "number") return flowUse(flows[holder], cell, tags.get(flows[holder]));
  if (holder === null) return { kind: "own", sign: "●", name: "own", text: "the cell's own", drawn: true };
  if (holder !== undefined) return { kind: "own", sign: "●", name: holder, text: `upkeep of ${holder}`, drawn: true };
  if (reserved.has(slotOf(pair))) return { kind: "reserved", sign: "", text: "reserved" };
  const rival = cell === plant.cells[chosen] && cell.neighbours.find((other) => blocks(plant.cells[other], pair));
  if (typeof rival === "number") return { kind: "taken", sign: "×", text: `held by ${plant.cells[rival].name}` };
  return { kind: "", sign: "", text: "not granted" };
}

function flowUse(flow, cell, tag) {
  const way = flow.downlink ? ["downlink", "to"] : ["uplink", "from"];
  const facts = [
    flow.station === null ? way[0] : `${way.join(" ")} ${flow.station}`,
    counted(flow.grants, "grant"),
    `worst delay ${timeText(flow.delay)}`,
  ];
  if (flow.route) facts.push(`on a route through ${cellsText(flow.route)}`);
  const text = `${flow.name} (${facts.join(", ")})`;
  // A vehicle has the same grants in each of its cells, so they are drawn once.
  if (tag.cell !== cell) return { kind: "again", sign: "″", flow, text };
  const kind = `${flow.downlink ? "down" : "up"}${flow.route ? " moves" : ""}`;
  return { kind, sign: tag.sign, hue: tag.hue, flow, name: flow.name, text, drawn: true };
}
