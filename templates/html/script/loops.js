// A chosen loop as a timeline: sample, uplink, processing, downlink, and the margin.

const MOST_TIMELINE_ROWS = 60;
const MOST_MARGIN_DRAWN = 2; // times the loop's own length, so that a long margin does not dwarf it

// The slots of a message's tries, counted from slot 0 of the superframe of its release.
function triesFrom(ready, granted, count) {
  const start = ready - ready % plant.slots;
  const before = granted.filter((slot) => start + slot < ready).length;
  return sequence(before, count).map((n) => start + Math.floor(n / granted.length) * plant.slots + granted[n % granted.length]);
}

// One message of each flow, in slots from `release`. A flow comes after those that it waits for.
function turnAt(release, loop, granted) {
  const arrivals = new Map();
  const followed = new Set(loop.flatMap((flow) => flow.after));
  const [steps, margins] = [[], []];
  for (const flow of loop) {
    const inputs = flow.after.reduce((last, name) => Math.max(last, arrivals.get(name)), 0);
    const ready = inputs + flow.processing;
    const tries = triesFrom(release + ready, granted.get(flow), flow.size + (flow.retries ?? 0)).map((slot) => slot - release);
    const end = tries.at(-1) + 1;
    arrivals.set(flow.name, end);
    if (ready > inputs) steps.push({ kind: "processing", flow, start: inputs, end: ready });
    steps.push({ kind: flow.downlink ? "downlink" : "uplink", flow, start: ready, end, tries });
    if (flow.deadline !== null || !followed.has(flow.name)) margins.push({ kind: "margin", flow, start: end, end: flow.delay + flow.margin });
  }
  const margin = margins.reduce((least, { start, end }) => Math.min(least, end - start), Infinity);
  return { release, margin, steps: [...steps.sort((a, b) => a.start - b.start), ...margins] };
}

function turnsOf(loop) {
  const granted = new Map(loop.map((flow) => [flow, slotsOf(flow)]));
  const cycle = Math.min(loop[0].period, plant.slots);
  return sequence(0, plant.slots / cycle).map((number) => turnAt(loop[0].release + number * cycle, loop, granted));
}

function timelineRow(kind, name, times, ...marks) {
  return element("li", { className: kind },
    element("span", { className: "what" }, element("b", {}, kind), " ", name),
    element("span", { className: "track" }, ...marks),
    element("span", { className: "when" }, times));
}

function stepRow({ kind, flow, start, end, tries = [] }, horizon) {
  const mark = (className, from, to) => element("i",
    { className, style: `left: ${100 * from / horizon}%; width: ${100 * (Math.min(to, horizon) - from) / horizon}%` });
  const times = kind === "margin"
    ? `${end > start ? timeText(end - start) : "none"}, due at ${timeText(end)}` : `${timeText(start)} to ${timeText(end)}`;
  return timelineRow(kind, flow.name, times, mark(end > horizon ? "span cut" : "span", start, end),
    ...tries.map((slot, number) => mark(number < flow.size ? "try" : "retry", slot, slot + 1)));
}

function timelineAxis(horizon) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, horizon / 5)));
  const step = [1, 2, 5, 10].map((times) => times * power).find((each) => horizon / each <= 5);
  const ticks = sequence(0, Math.ceil(horizon / step - 0.4))
    .map((number) => element("i", { style: `left: ${100 * number * step / horizon}%` }, timeText(number * step)));
  return element("li", { className: "axis", ariaHidden: true }, element("span", { className: "track" }, ...ticks));
}

function drawLoop() {
  const loop = plant.loops[byId("loop").value].map((index) => flows[index]);
  const turns = turnsOf(loop);
  const { release, steps } = turns.reduce((worst, turn) => (turn.margin < worst.margin ? turn : worst));
  const latest = (some) => some.reduce((last, { end }) => Math.max(last, end), 0);
  const horizon = Math.min(latest(steps), (1 + MOST_MARGIN_DRAWN) * latest(steps.filter(({ kind }) => kind !== "margin")));
  const sampled = loop.filter((flow) => !flow.after.length).map((flow) => flow.name);
  const shown = steps.length > MOST_TIMELINE_ROWS ? [...steps.slice(0, MOST_TIMELINE_ROWS / 2), ...steps.slice(-MOST_TIMELINE_ROWS / 2)] : steps;
  byId("timeline").replaceChildren(
    timelineAxis(horizon),
    timelineRow("sample", sampled.length > 3 ? counted(sampled.length, "flow") : sampled.join(", "), `in slot ${release}`, element("i", {})),
    ...shown.map((step) => stepRow(step, horizon)));
  byId("loop-summary").textContent = sentences(
    `It runs every ${[...new Set(loop.map((flow) => timeText(flow.period)))].join(" or ")}. Times count from the sample, and allow for every retry.`,
    turns.length > 1 && `Of its ${counted(turns.length, "turn")} in a superframe, this has the least margin.`,
    shown !== steps && `${counted(steps.length - shown.length, "step")} in the middle are not drawn.`);
}

function wireLoops() {
  plant.loops.forEach((loop, number) => {
    const tightest = loop.map((index) => flows[index]).reduce((a, b) => (b.margin <= a.margin ? b : a));
    byId("loop").append(new Option(`${tightest.name}: ${tightest.margin ? timeText(tightest.margin) : "nothing"} to spare`, number));
  });
  byId("loop").addEventListener("change", drawLoop);
  byId("loop-section").hidden = false;
  drawLoop();
}
