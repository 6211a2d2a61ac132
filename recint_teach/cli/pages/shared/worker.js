// A module worker that loads Pyodide and runs attempts through recint_teach.exercises.standalone.
//
// It receives {pyodide, archive, attempt}, and sends messages {type, content} of these types:
// "activity" and "output" any number of times, "restart" if the attempt begins again, and finally
// "report" or "failure".

const PACKAGE_NAMES = { numpy: "NumPy", scipy: "SciPy" };

const RUN_ATTEMPT = `
import dataclasses, json
from recint_teach.exercises import budgets
from recint_teach.exercises.standalone import attempt

# WebAssembly is slower than native code, a phone is slower still, and the processor time is wall
# time here. The limits on lines and memory stay as they are, and the student can press Stop.
budgets.SECONDS *= 30
budgets.SPEED_SECONDS *= 30

def run_attempt(arguments, show):
    report = attempt(**json.loads(arguments), show=show)
    return json.dumps(dataclasses.asdict(report))

run_attempt
`;

let interpreter = null;
let loading = ""; // What is being loaded, or nothing while an attempt runs.
let bytesLoaded = 0;

function send(type, content) {
  postMessage({ type, content });
}

function reportProgress() {
  const size = bytesLoaded ? ` ${(bytesLoaded / 1e6).toFixed(1)} MB` : "";
  send("activity", `Loading ${loading}…${size}`);
}

function reportFailure(reason) {
  if (loading) {
    const advice =
      "Check your connection and press Check again. If that does not help, tell the owner of " +
      "this site. Your answer is kept, and Download saves it in a notebook.";
    send("failure", `Could not load ${loading}: ${reason}. ${advice}`);
  } else {
    send("failure", `Python stopped unexpectedly: ${reason}. Press Check to start it again.`);
  }
}

// Pyodide reports no progress, and waits for ever if its WebAssembly file is missing. So we watch
// its downloads.
const plainFetch = fetch;
globalThis.fetch = async (address, options) => {
  if (!loading) return plainFetch(address, options);
  const response = await plainFetch(address, options).catch(() => null);
  if (!response?.ok) {
    const problem = response ? `gave the error ${response.status}` : "could not be reached";
    reportFailure(`${address} ${problem}`);
    return new Promise(() => {}); // The page ends this worker when it hears of the failure.
  }
  const counter = new TransformStream({
    transform(chunk, stream) {
      bytesLoaded += chunk.length;
      reportProgress();
      stream.enqueue(chunk);
    },
  });
  // A browser compiles WebAssembly only under this type, which not every server knows.
  const isWebAssembly = String(address).endsWith(".wasm");
  const headers = isWebAssembly ? { "Content-Type": "application/wasm" } : response.headers;
  return new Response(response.body.pipeThrough(counter), { headers });
};

// If that file is damaged or cut short, Pyodide merely logs a warning.
const plainInstantiate = WebAssembly.instantiateStreaming;
WebAssembly.instantiateStreaming = (...parameters) =>
  plainInstantiate(...parameters).catch((error) => {
    reportFailure(error.message);
    throw error;
  });

async function startInterpreter(addresses) {
  loading = "Python";
  reportProgress();
  const { loadPyodide } = await import(`${addresses.pyodide}pyodide.mjs`);
  const pyodide = await loadPyodide({ indexURL: addresses.pyodide });
  await loadPackage(pyodide, "numpy");

  loading = "the checker";
  const archive = await (await fetch(addresses.archive)).arrayBuffer();
  pyodide.unpackArchive(archive, "zip");
  return { pyodide, runAttempt: pyodide.runPython(RUN_ATTEMPT) };
}

async function loadPackage(pyodide, name) {
  loading = PACKAGE_NAMES[name];
  reportProgress();
  const errors = [];
  await pyodide.loadPackage(name, { errorCallback: (message) => errors.push(message) });
  if (!(name in pyodide.loadedPackages)) throw new Error(errors.join(" "));
}

function run(attempt) {
  loading = "";
  send("activity", "Checking…");
  const show = (text) => send("output", text);
  return JSON.parse(interpreter.runAttempt(JSON.stringify(attempt), show));
}

async function handle({ attempt, ...addresses }) {
  interpreter ??= await startInterpreter(addresses);
  let report = run(attempt);
  const needed = report.missing_package;
  if (needed) {
    if (!(needed in interpreter.pyodide.lockfile.packages)) {
      const name = PACKAGE_NAMES[needed];
      const advice = `Your answer is kept. To use ${name}, download the notebook and run it in Jupyter.`;
      send("failure", `This check needs ${name}, which this site does not include. ${advice}`);
      return;
    }
    send("restart");
    await loadPackage(interpreter.pyodide, needed);
    report = run(attempt);
  }
  send("report", report);
}

addEventListener("message", ({ data }) => {
  handle(data).catch((error) => reportFailure(String(error.message ?? error).trim()));
});
