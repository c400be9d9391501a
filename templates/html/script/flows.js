// The table of flows, to search and sort.

const ROWS_PER_PAGE = 30;
const MOST_PRINTED_ROWS = 2000;

function placeCell({ cell, route }) {
  if (!route) return [plant.cells[cell].name];
  return [element("span", { className: "route", title: cellNames(route) }, cellsText(route))];
}

function deadlineCell({ delay, deadline }) {
  if (delay === null) return [timeText(deadline)];
  const used = `${Math.floor(100 * delay / deadline)}%`;
  return [timeText(deadline), element("span", { className: "meter", style: `--used: ${used}`, title: `${used} used` })];
}

const extraColumn = (title, name, text) =>
  ({ title, style: "number", key: (flow) => flow[name] ?? null, show: (flow) => [text(flow[name])] });

const statuses = new Set(flows.map((flow) => flow.status));

// `key` sorts and is searched; `show` gives the contents of a cell whose key is not null.
const columns = [
  { title: "Flow", key: (flow) => flow.name,
    show: (flow) => [element("button", { type: "button", onclick: () => showInGrid(flow) }, flow.name)] },
  { title: "Cell", key: (flow) => cellNames(flow.route ?? [flow.cell]), show: placeCell },
  { title: "Station", key: (flow) => flow.station },
  { title: "Direction", key: (flow) => (flow.downlink ? "downlink" : "uplink") },
  { title: "Status", style: "status", key: (flow) => flow.status, hidden: statuses.size === 1 },
  { title: "Period", style: "number", key: (flow) => flow.period, show: (flow) => [timeText(flow.period)] },
  { title: "Size (frag.)", style: "number", key: (flow) => flow.size },
  { title: "Reward", style: "number", key: (flow) => flow.reward },
  { title: planned ? "Grants" : "Least grants", style: "number", key: (flow) => flow.grants || null },
  { title: "Worst delay", style: "number", key: (flow) => flow.delay, show: (flow) => [timeText(flow.delay)] },
  { title: "Deadline", style: "number", key: (flow) => flow.deadline, show: deadlineCell },
  { title: "Margin", style: "number", key: (flow) => (flow.deadline === null ? null : flow.margin ?? null),
    show: (flow) => [flow.margin ? timeText(flow.margin) : "none"] },
  extraColumn("Release", "release", timeText),
  extraColumn("Jitter", "jitter", timeText),
  extraColumn("Retries", "retries", numberText),
  extraColumn("Miss probability", "miss_probability", (chance) => chance.toExponential(1)),
  extraColumn("Watchdog", "watchdog", timeText),
  extraColumn("Misses survived", "misses_survived", numberText),
  { title: planned ? "Reason or note" : "Note", style: "note", key: (flow) => flow.note },
].filter((column) => !column.hidden && flows.some((flow) => column.key(flow) !== null));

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
  byId("more").addEventListener("click", () => withLimit(rowLimit * 10));
  const narrowTo = (search, status) => {
    byId("search").value = search;
    byId("status").value = status;
    withLimit(ROWS_PER_PAGE);
  };
  byId("see-rejected")?.addEventListener("click", () => narrowTo("", "rejected"));
  addEventListener("beforeprint", () => drawFlows(Math.max(rowLimit, MOST_PRINTED_ROWS)));
  addEventListener("afterprint", () => drawFlows());
  for (const link of document.querySelectorAll("a[data-flow]")) {
    link.addEventListener("click", () => narrowTo(link.dataset.flow, ""));
  }
  byId("status-label").hidden = statuses.size === 1;
  byId("flow-section").hidden = false;
  drawFlows();
}
