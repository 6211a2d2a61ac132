// An explorer in the browser: its sliders, plots and readout.
//
// Nothing is computed here. The frames (see frames.py) come from the kernel (see widget.py) or from
// a table in the page (see table.js). A setting holds the value of each slider as text, and no text
// is ever interpreted as markup.

const ACCURACY = "target accuracy"; // the label of that menu, and its key in a setting
const SVG = "http://www.w3.org/2000/svg";
const MAX_CACHED_REPLIES = 200;

/** Append a new element to `parent`, and return it. */
function add(parent, tag, attributes = {}, text = "") {
  const element = document.createElementNS(tag === "svg" ? SVG : parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

function addPart(parent, name, attributes = {}) {
  return add(parent, "div", { class: `recint-${name}`, ...attributes });
}

/** Return the index of the stop that is equal to `text`, or else numerically nearest to it. */
function nearestStop(stops, text) {
  if (stops.includes(text)) return stops.indexOf(text);
  const distances = stops.map((stop) => Math.abs(stop - text) || 0);
  return distances.indexOf(Math.min(...distances));
}

/**
 * Add a slider with a text box, or a menu. The control keeps `setting[name]` up to date, and
 * reports each action of the user as `send(commands, likelyMoves)`.
 */
function addControl(parent, { name, label, stops, numeric }, setting, send) {
  const row = add(parent, "label", {}, label);
  let input;
  let box = null;
  let awaitingApproval = false; // whether the box holds typed text that has not been checked yet
  if (numeric) {
    input = add(row, "input", { type: "range", max: stops.length - 1, "aria-label": label });
    box = add(row, "input", { type: "text", "aria-label": label });
  } else {
    input = add(row, "select", { "aria-label": label });
    stops.forEach((stop, index) => add(input, "option", { value: index }, stop));
  }

  function fitBox() {
    box.style.setProperty("--characters", box.value.length);
  }

  function showValue(text) {
    setting[name] = text;
    input.value = nearestStop(stops, text);
    input.ariaValueText = text;
    awaitingApproval = false;
    if (box) {
      box.value = text;
      fitBox();
    }
  }

  /** The stops that the user is most likely to visit next, when moving in this direction. */
  function likelyMoves(direction) {
    return [1, -1, 2]
      .map((steps) => stops[Number(input.value) + steps * direction])
      .filter((stop) => stop !== undefined)
      .map((stop) => ({ [name]: stop }));
  }

  input.onfocus = () => send({}, likelyMoves(1));
  input.onpointerenter = input.onfocus;
  input.oninput = () => {
    const direction = input.value < nearestStop(stops, setting[name]) ? -1 : 1;
    showValue(stops[input.value]);
    const commands = name === ACCURACY ? {} : { set: { [name]: setting[name] } };
    send(commands, likelyMoves(direction));
  };
  if (box) {
    box.oninput = fitBox;
    box.onchange = () => {
      awaitingApproval = true;
      send({ set: { [name]: box.value.replace("−", "-") } });
    };
  }
  showValue(setting[name]);

  return {
    name,
    isAwaitingApproval: () => awaitingApproval,
    setValue(text) {
      // An unchanged value must not overwrite what the user is in the middle of typing.
      if (text !== setting[name] || awaitingApproval) showValue(text);
    },
  };
}

/** Add the empty axes and the legend. Return the function that draws a frame's data on them. */
function addPlots(parent, explorer) {
  const panelRow = addPart(parent, "panels");
  const legend = addPart(parent, "legend");
  const [width, height] = explorer.size;
  const image = { href: explorer.image, width, height };
  const widthOf = (crop) => `--width: ${crop[2]}`;
  const addSvg = (to, crop) => add(to, "svg", { viewBox: crop.join(" "), style: widthOf(crop) });

  for (const { crop, isTimes } of explorer.legend) {
    if (explorer.timed || !isTimes) add(addSvg(legend, crop), "image", image);
  }

  // The data have a transparent layer of their own, so that a move does not repaint the axes.
  const panels = explorer.panels.map(({ crop, axes: [left, top, axesWidth, axesHeight] }) => {
    const panel = add(panelRow, "div", { style: widthOf(crop) });
    add(addSvg(panel, crop), "image", image);
    const layer = addSvg(panel, crop);
    const note = add(layer, "text", { x: left + axesWidth / 2, y: top - 0.04 * axesHeight - 20 });
    return { layer, note };
  });
  const elements = explorer.elements.map(({ panel, pens }) =>
    pens.map(([attributes, marker]) => ({
      node: add(panels[panel].layer, "path", attributes),
      marker,
    })),
  );

  return (notes, paths) => {
    panels.forEach(({ note }, index) => {
      note.textContent = notes[index] ?? "";
    });
    elements.forEach((pens, elementIndex) => {
      pens.forEach(({ node, marker }, penIndex) => {
        const parts = paths[elementIndex]?.[penIndex] ?? [];
        const outline = parts.map((points) => `M${points}${marker}`).join("");
        if (outline !== node.getAttribute("d")) node.setAttribute("d", outline);
      });
    });
  };
}

/**
 * Build the whole view inside `el`, from the static description `explorer`.
 * Each action of the user is reported as `onAction(commands, likelyMoves)`.
 */
function createView(el, explorer, onAction) {
  const setting = { ...explorer.start, [ACCURACY]: "1e-6" };
  const root = addPart(el, "explorer");
  const header = addPart(root, "header");
  const sliders = addPart(header, "sliders");
  const readout = addPart(header, "readout", { role: "status" });
  const settingText = add(readout, "span", { class: "recint-setting" });
  const resultText = add(readout, "span", { class: "recint-line" });
  const picture = addPart(root, "picture", { role: "img", "aria-label": explorer.description });
  const drawPlots = addPlots(picture, explorer);
  const remark = addPart(root, "remark");
  const tools = addPart(root, "tools");
  const problem = addPart(root, "problem", { role: "alert" });

  function showProblem(message = "", details = "") {
    problem.textContent = message;
    if (details) add(add(problem, "details", {}, details), "summary", {}, "Details");
  }

  function send(commands, likelyMoves = []) {
    if (Object.keys(commands).length > 0) showProblem();
    onAction(commands, likelyMoves);
  }

  const controls = explorer.sliders.map((slider) => addControl(sliders, slider, setting, send));
  const hasAccuracyMenu = explorer.accuracies.length > 0;
  if (hasAccuracyMenu) {
    const menu = { name: ACCURACY, label: ACCURACY, stops: explorer.accuracies, numeric: false };
    addControl(tools, menu, setting, send);
  }
  const smallest = addPart(tools, "smallest");
  const progress = add(tools, "progress", { value: 0 });
  if (explorer.timed) {
    add(tools, "button", {}, "Time the methods").onclick = () => send({ time: true });
  }
  add(tools, "button", {}, "Reset").onclick = () => send({ reset: true });

  /** Draw a frame, and name in the readout the setting to which it belongs. */
  function draw(frame, frameSetting) {
    const [result = "", remarkText = "", notes = [], smallestByAccuracy = [], ...paths] = frame;
    const values = explorer.sliders.map(({ name, symbol }) => `${symbol} = ${frameSetting[name]}`);
    settingText.textContent = `${values.join(", ")}: `;
    resultText.textContent = result;
    remark.textContent = remarkText;
    if (hasAccuracyMenu) smallest.textContent = new Map(smallestByAccuracy).get(setting[ACCURACY]);
    drawPlots(notes, paths);
    root.classList.add("recint-live");
  }

  function setSliders(values) {
    for (const control of controls) {
      if (control.name in values) control.setValue(values[control.name]);
    }
  }

  const hasTypedValue = () => controls.some((control) => control.isAwaitingApproval());
  return { root, picture, tools, progress, setting, draw, setSliders, showProblem, hasTypedValue };
}

/**
 * Stop Jupyter from taking the arrows and letters typed in `el` as its own shortcuts. Only a
 * listener on the window receives them before Jupyter does. Return the function that undoes this.
 */
function protectKeyboard(el) {
  function onKeyDown(event) {
    const runsCell = event.shiftKey && event.key === "Enter";
    const isForJupyter = event.ctrlKey || event.metaKey || runsCell || event.key === "Escape";
    if (!isForJupyter && el.contains(event.target)) event.stopPropagation();
  }
  window.addEventListener("keydown", onKeyDown, true);
  return () => window.removeEventListener("keydown", onKeyDown, true);
}

/**
 * Show an explorer in a notebook; anywidget calls this.
 *
 * The kernel is sent one request at a time, so that dragging a slider builds up no backlog. When
 * nothing else is needed, the frames of the neighbouring settings are fetched in advance.
 */
function render({ model, el }) {
  const viewId = Math.random();
  const replies = new Map(); // the cached replies, each with its setting, by the key of that setting
  const keyOf = (setting) => JSON.stringify(setting);
  let unsentCommands = {};
  let likelyMoves = [];
  let request = null; // the request that has not been answered yet
  let shownReply = null;
  let times = null; // the measured times that the cached frames show

  const view = createView(el, model.get("static"), (commands, moves) => {
    if (commands.reset) unsentCommands = {};
    const set = commands.set && { set: { ...unsentCommands.set, ...commands.set } };
    unsentCommands = { ...unsentCommands, ...commands, ...set };
    likelyMoves = moves;
    update();
  });
  const notice = addPart(view.picture, "waiting");
  add(notice, "strong", {}, "Out of date: waiting for the kernel.");
  add(
    notice,
    "div",
    {},
    "If a cell is running, let it finish before you save. " +
      "If the kernel was restarted, run all cells from the top.",
  );

  function showReply(reply) {
    if (reply === shownReply) return;
    if (reply.error || shownReply?.error) view.showProblem(...(reply.error ?? []));
    view.draw(reply.frame ?? [], reply.frameSetting);
    shownReply = reply;
  }

  function sendNextRequest(isFrameMissing) {
    const candidates = [{}, ...likelyMoves].map((move) => ({ ...view.setting, ...move }));
    const next = candidates.find((setting) => !replies.has(keyOf(setting)));
    if (!next && Object.keys(unsentCommands).length === 0) return;
    request = { commands: unsentCommands, next, isFrameMissing };
    unsentCommands = {};
    model.send({ view: viewId, commands: request.commands, next });
  }

  function update() {
    const reply = replies.get(keyOf(view.setting));
    if (reply) showReply(reply);
    const pending = { ...request?.commands, ...unsentCommands };
    const isOutOfDate = !reply || view.hasTypedValue() || "reset" in pending;
    view.root.classList.toggle("recint-outdated", isOutOfDate);
    view.root.ariaBusy = isOutOfDate || Object.keys(pending).length > 0;
    if (!request) sendNextRequest(!reply);
  }

  function receiveReply(message) {
    const reply = { ...message, frameSetting: request.next };
    if (request.next) replies.set(keyOf(request.next), reply);
    // During a fast drag the slider has moved on already, but this frame is still the closest.
    if (request.isFrameMissing && !replies.has(keyOf(view.setting))) showReply(reply);
    if (reply.rejection) view.showProblem(...reply.rejection);
    request = null;
  }

  model.on("msg:custom", (message) => {
    if (message.times !== times || replies.size > MAX_CACHED_REPLIES) replies.clear();
    times = message.times;
    view.progress.value = message.progress;
    if (message.view === viewId) receiveReply(message);
    // The kernel's setting is the true one, unless it has yet to hear of a move.
    if (!request && !unsentCommands.set) view.setSliders(message.setting);
    update();
  });
  update();
  return protectKeyboard(el);
}

export default { render };
