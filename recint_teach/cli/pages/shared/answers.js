// The student's answers, kept in the browser's local storage.
//
// Each exercise has one entry, under its id, which no edition of the course changes. Later editions
// must go on reading this format:
//
//   "recint-teach:answer:02.1": {"code": "...", "check": {"code", "printed", "verdict", "solved"}}
//
// `check` describes the latest check, and is absent before the first.

globalThis.answers = (() => {
  const PREFIX = "recint-teach:answer:";
  const unsaved = new Map(); // The answers that the browser refused to store.
  const listeners = [];

  function load(id) {
    if (unsaved.has(id)) return unsaved.get(id);
    try {
      const answer = JSON.parse(localStorage.getItem(PREFIX + id));
      return typeof answer?.code === "string" ? answer : null;
    } catch {
      return null;
    }
  }

  // Store an answer, or remove it if it is null.
  function save(id, answer) {
    try {
      if (answer) localStorage.setItem(PREFIX + id, JSON.stringify(answer));
      else localStorage.removeItem(PREFIX + id);
      unsaved.delete(id);
    } catch {
      unsaved.set(id, answer);
    }
    notify();
  }

  // Whether this answer would survive a reload.
  function isStorable(id) {
    try {
      localStorage.setItem(PREFIX, "");
      localStorage.removeItem(PREFIX);
      return !unsaved.has(id);
    } catch {
      return false;
    }
  }

  // Call `listener` now, and whenever an answer changes, here or in another tab.
  function watch(listener) {
    listeners.push(listener);
    listener();
  }

  function notify() {
    for (const listener of listeners) listener();
  }

  addEventListener("storage", (event) => {
    // The trial entry of isStorable is ignored, or two tabs would keep waking each other.
    if (event.key !== PREFIX) notify();
  });
  addEventListener("pageshow", notify); // Back may restore a page that missed some changes.
  return { load, save, isStorable, watch };
})();
