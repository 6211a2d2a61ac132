// The page's side of the worker that runs Python; see worker.js. One attempt runs at a time.

globalThis.python = (() => {
  const runtime = JSON.parse(document.getElementById("runtime").textContent);
  const FROM_DISK =
    "A browser does not run Python for a page that is opened from a disk. " +
    "In the folder of this page, run “python -m http.server --bind 127.0.0.1”, " +
    "and open http://127.0.0.1:8000. Copy your answer across, since each address has its own store.";

  let worker = null;
  let running = null; // The callbacks of the attempt in progress.

  // Run `attempt`, which holds the arguments of standalone.attempt, in place of any other.
  // The promise gives its report, or null if it was stopped. It is rejected if Python fails.
  function run(attempt, listener) {
    stop();
    return new Promise((resolve, reject) => {
      if (location.protocol === "file:") throw new Error(FROM_DISK);
      worker ??= startWorker();
      running = { listener, resolve, reject };
      const pyodide = new URL(runtime.pyodide, location.href).href;
      const archive = new URL(runtime.archive, location.href).href;
      worker.postMessage({ pyodide, archive, attempt });
    });
  }

  // Only ending the worker interrupts a long call into NumPy. The next attempt starts a new one.
  function stop() {
    if (!running) return;
    discardWorker();
    finish().resolve(null);
  }

  function startWorker() {
    const started = new Worker(runtime.worker, { type: "module" });
    started.onmessage = ({ data }) => {
      if (started === worker && running) receive(data);
    };
    started.onerror = (event) => {
      event.preventDefault();
      const reason = event.message ?? "its script could not be loaded";
      if (started === worker) fail(`Python failed: ${reason}. Check your connection, and try again.`);
    };
    return started;
  }

  function receive({ type, content }) {
    if (type === "activity") running.listener.onActivity(content);
    else if (type === "output") running.listener.onOutput(content);
    else if (type === "restart") running.listener.onRestart();
    else if (type === "report") finish().resolve(content);
    else fail(content);
  }

  function fail(message) {
    discardWorker();
    finish()?.reject(new Error(message));
  }

  function finish() {
    const finished = running;
    running = null;
    return finished;
  }

  function discardWorker() {
    worker?.terminate();
    worker = null;
  }

  return { run, stop };
})();
