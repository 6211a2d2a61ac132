// The explorers of a web page, whose frames come from tables. web.py appends this to view.js.
//
// The address of the page holds each setting, as in ?recursive_trace.n=12#recursive_trace.

async function unpackTable(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

/** Return the values that the address gives for the sliders of the explorer `id`. */
function settingInAddress(id, sliders) {
  const query = new URLSearchParams(location.search);
  const entries = sliders.map(({ name }) => [name, query.get(`${id}.${name}`)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== null));
}

/** Return the address that leads to the explorer `id` with this setting. */
function addressOfSetting(id, sliders, setting) {
  const address = new URL(location.href);
  for (const { name } of sliders) address.searchParams.set(`${id}.${name}`, setting[name]);
  address.hash = id;
  return address.href;
}

/** Show an explorer from the table that `el` holds. */
async function showTable(el) {
  const { static: explorer, columns } = await unpackTable(el.dataset.recintTable);
  const view = createView(el, explorer, onAction);
  const link = add(view.tools, "a", { class: "recint-link" }, "Link to this setting");
  let pendingAddress = null;

  /** Return the index of the stop to show for a requested value, and explain any difference. */
  function chooseStop({ name, label, stops }, text) {
    const isNumber = text.trim() !== "" && Number.isFinite(Number(text));
    const index = nearestStop(stops, isNumber || stops.includes(text) ? text : view.setting[name]);
    const isExact = stops[index] === text || (isNumber && Number(stops[index]) === Number(text));
    if (!isExact) view.showProblem(`On this page, ${label} is one of ${stops.join(", ")}.`);
    return index;
  }

  function show(values) {
    const requested = { ...view.setting, ...values };
    let row = 0; // The rows run through all the settings, with the last slider changing fastest.
    for (const slider of explorer.sliders) {
      const index = chooseStop(slider, requested[slider.name]);
      view.setSliders({ [slider.name]: slider.stops[index] });
      row = row * slider.stops.length + index;
    }
    const frame = columns.map(([distinct, indices]) => distinct[indices[row]]);
    view.draw(frame, view.setting);
    link.href = addressOfSetting(el.id, explorer.sliders, view.setting);
  }

  function onAction({ reset, set }) {
    show(reset ? explorer.start : set);
    if (!reset && !set) return;
    // A browser limits how often the address may change, so wait for a pause in the movement.
    clearTimeout(pendingAddress);
    pendingAddress = setTimeout(writeAddress, 300);
  }

  function writeAddress() {
    if (pendingAddress === null) return;
    pendingAddress = null;
    history.replaceState(null, "", addressOfSetting(el.id, explorer.sliders, view.setting));
  }

  function readAddress() {
    pendingAddress = null;
    show({ ...explorer.start, ...settingInAddress(el.id, explorer.sliders) });
  }

  readAddress();
  addEventListener("popstate", readAddress);
  addEventListener("click", writeAddress, true); // before a link leads away from the page

  // When the keyboard reaches a slider, its plots should be on the screen too.
  el.addEventListener("focusin", ({ target }) => {
    const fits = view.root.offsetHeight < innerHeight;
    const isSlider = target.matches(":is([type=range], select):focus-visible:not(:hover)");
    if (isSlider && target.closest(".recint-sliders")) {
      view.root.scrollIntoView({ block: fits ? "nearest" : "start" });
    }
  });
}

async function showTables() {
  const tables = [...document.querySelectorAll("[data-recint-table]")];
  for (const el of tables) {
    const { name } = el.dataset;
    const position = tables.filter((other) => other.dataset.name === name).indexOf(el);
    el.id = position === 0 ? name : `${name}-${position + 1}`;
  }
  await Promise.all(tables.map(showTable));

  // The explorers are taller than the pictures that they replace, which moves a link's target.
  const [navigation] = performance.getEntriesByType("navigation");
  if (navigation?.type === "navigate") {
    const explorer = tables.find(({ id }) => location.hash === `#${id}`);
    const target = explorer ?? document.querySelector(":target");
    target?.scrollIntoView();
  }
}

showTables();
