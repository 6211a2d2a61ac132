// An explorer's sliders and picture. Its frames (see frames.py) come from the kernel or a table.
// A setting holds each value as text. Nothing is computed here, and no text is taken as markup.

const WANTED = "target accuracy";

function add(parent, tag, attributes = {}, text = "") {
  const space = tag === "svg" ? "http://www.w3.org/2000/svg" : parent.namespaceURI;
  const node = parent.appendChild(document.createElementNS(space, tag));
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return node;
}

function nearest(stops, text) {
  const gaps = stops.map((stop) => (stop === text ? -1 : Math.abs(stop - text) || 0));
  return gaps.indexOf(Math.min(...gaps));
}

// A slider with a box to type in, or a menu. Returns the function that gives it a value.
function addControl(parent, [name, label, stops, numeric], setting, ask) {
  const row = add(parent, "label", {}, label);
  const kind = numeric ? { type: "range", max: stops.length - 1 } : {};
  const input = add(row, numeric ? "input" : "select", { ...kind, "aria-label": label });
  const box = numeric ? add(row, "input", { type: "text", "aria-label": label }) : {};
  if (!numeric) stops.forEach((stop, value) => add(input, "option", { value }, stop));
  function place(text) {
    setting[name] = box.value = input.ariaValueText = text;
    input.value = nearest(stops, text);
  }
  const near = (step) =>
    [1, -1, 2].flatMap((k) => stops[+input.value + k * step] ?? []).map((s) => ({ [name]: s }));
  input.onfocus = input.onpointerenter = () => ask({}, near(1));
  input.oninput = () => {
    const step = input.value < nearest(stops, setting[name]) ? -1 : 1;
    place(stops[input.value]);
    ask(name === WANTED ? {} : { set: { [name]: setting[name] } }, near(step));
  };
  box.onchange = () => {
    const typed = box.value.replace("−", "-");
    place(setting[name]); // until the source has accepted it
    ask({ set: { [name]: typed } });
  };
  place(setting[name]);
  return (text) => text === setting[name] || place(text);
}

// The axes, each panel cut out by itself. Returns the function that draws on them.
function addPicture(parent, sheet) {
  const panels = add(parent, "div", { class: "recint-panels" });
  const legend = add(parent, "div", { class: "recint-legend" });
  const crop = (to, box) => add(to, "svg", { viewBox: box.join(" "), style: `--wide: ${box[2]}` });
  const image = { href: sheet.image, width: sheet.size[0], height: sheet.size[1] };
  for (const [text, box] of sheet.legend)
    if (sheet.timed || text !== "measured time") add(crop(legend, box), "image", image);
  const notes = sheet.panels.map(([box, [x, y, width, height]]) => {
    const panel = add(panels, "div", { style: `--wide: ${box[2]}` });
    add(crop(panel, box), "image", image);
    return add(crop(panel, box), "text", { x: x + width / 2, y: y - 0.04 * height - 20 });
  });
  const paths = sheet.pieces.flatMap(([k, pens], i) =>
    pens.map(([pen, marker], j) => [add(notes[k].parentNode, "path", pen), marker, i, j]),
  );
  return (texts, pieces) => {
    notes.forEach((note, k) => (note.textContent = texts[k] ?? ""));
    for (const [path, marker, i, j] of paths) {
      const d = pieces[i]?.[j].map((run) => `M${run}${marker}`).join("") ?? "";
      if (d !== path.getAttribute("d")) path.setAttribute("d", d);
    }
  };
}

// The whole explorer. It calls source(orders, likely next moves) whenever the user touches it.
function mount(el, sheet, source) {
  const root = add(el, "div", { class: "recint-explorer" });
  const part = (name, more = {}, to = root) => add(to, "div", { class: `recint-${name}`, ...more });
  const [sliders, setting] = [part("sliders"), { ...sheet.start, [WANTED]: "1e-6" }];
  const plot = addPicture(part("picture", { role: "img", "aria-label": sheet.description }), sheet);
  const [line, remark, tools] = [part("line", { role: "status" }), part("remark"), part("tools")];
  const problem = part("problem", { role: "alert" });
  function say(message = "", details = "") {
    problem.textContent = message;
    if (details) add(add(problem, "details", {}, details), "summary", {}, "Details");
  }
  function ask(orders, nearby = []) {
    if (Object.keys(orders).length) say();
    source(orders, nearby);
  }
  const places = sheet.sliders.map((s) => [s[0], addControl(sliders, s, setting, ask)]);
  addControl(tools, [WANTED, WANTED, sheet.accuracies, false], setting, ask);
  const [smallest, progress] = [part("smallest", {}, tools), add(tools, "progress", { value: 0 })];
  if (sheet.timed) add(tools, "button", {}, "Time the methods").onclick = () => ask({ time: true });
  add(tools, "button", {}, "Reset").onclick = () => ask({ reset: true });

  function draw([readout, words, notes = [], sizes = [], ...pieces]) {
    [line.textContent, remark.textContent] = [readout, words];
    smallest.textContent = new Map(sizes).get(setting[WANTED]);
    plot(notes, pieces);
    root.classList.add("recint-live");
  }
  const place = (values) => places.forEach(([name, to]) => to(values[name] ?? setting[name]));
  return { root, setting, progress, draw, place, say };
}

// The kernel gets one request at a time, so a drag builds no backlog. When it has nothing else to
// do, it is asked for the positions next to this one.
function render({ model, el }) {
  const [me, replies, key] = [Math.random(), new Map(), JSON.stringify];
  let [orders, nearby, asked, times, shown] = [{}, [], null, null, null];
  const view = mount(el, model.get("sheet"), (more, near) => {
    if (more.set) more.set = { ...orders.set, ...more.set };
    [orders, nearby] = [more.reset ? more : { ...orders, ...more }, near];
    update();
  });
  const advice = "Waiting for the kernel. If it was restarted, run this cell again.";
  add(view.root, "div", { class: "recint-waiting" }, advice);
  function show(reply) {
    if (reply === shown) return;
    if (reply.error || shown?.error) view.say(...(reply.error ?? []));
    view.draw(reply.frame ?? []);
    shown = reply;
  }
  function update() {
    const reply = replies.get(key(view.setting));
    if (reply) show(reply);
    const wishes = [{}, ...nearby].map((move) => ({ ...view.setting, ...move }));
    const next = wishes.find((setting) => !replies.has(key(setting)));
    const ordered = Object.keys(orders).length > 0;
    view.root.ariaBusy = !reply || ordered;
    if (asked || !(next || ordered)) return;
    asked = { next, behind: !reply };
    model.send({ view: me, orders, next });
    orders = {};
  }
  model.on("msg:custom", (news) => {
    if (news.times !== times || replies.size > 200) replies.clear();
    [times, view.progress.value] = [news.times, news.progress];
    if (news.view === me) {
      if (asked.next) replies.set(key(asked.next), news);
      if (asked.behind && !replies.has(key(view.setting))) show(news); // trailing a quick hand
      if (news.refusal) view.say(...news.refusal);
      asked = null;
    }
    if (!asked && !orders.set) view.place(news.setting);
    update();
  });
  update();
  // Jupyter would take the arrows and letters as shortcuts. Only the window hears of them sooner.
  function keepKey(event) {
    const jupyters = event.ctrlKey || event.metaKey || (event.shiftKey && event.key === "Enter");
    if (!jupyters && event.key !== "Escape" && el.contains(event.target)) event.stopPropagation();
  }
  window.addEventListener("keydown", keepKey, true);
  return () => window.removeEventListener("keydown", keepKey, true);
}

async function showTable(el) {
  const bytes = Uint8Array.from(atob(el.dataset.recintTable), (byte) => byte.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const { sheet, columns } = await new Response(stream).json();
  const view = mount(el, sheet, update);
  function update({ reset, set = reset ? sheet.start : {} }) {
    let row = 0;
    for (const [name, label, stops] of sheet.sliders) {
      const text = set[name] ?? view.setting[name];
      const known = stops.includes(text) || (text.trim() && isFinite(text));
      const k = nearest(stops, known ? text : view.setting[name]);
      if (!known || (stops[k] !== text && +stops[k] !== +text))
        view.say(`On this page, ${label} is one of ${stops.join(", ")}.`);
      view.place({ [name]: stops[k] });
      row = row * stops.length + k;
    }
    view.draw(columns.map(([values, index]) => values[index[row]]));
  }
  update({});
}

export const showTables = () => document.querySelectorAll("[data-recint-table]").forEach(showTable);
export default { render };
