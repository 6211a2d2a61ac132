// The notebook behind this page, with the student's answers in place.

globalThis.notebook = (() => {
  // The page holds the notebook without its outputs.
  const embedded = JSON.parse(document.getElementById("notebook").textContent);
  const exercises = [...document.querySelectorAll("[data-exercise]")].map((element) => ({
    element,
    id: element.dataset.exercise,
    stubIndex: Number(element.dataset.stubIndex),
    checkIndex: Number(element.dataset.checkIndex),
  }));

  function sourceOf(cell) {
    return [cell.source].flat().join("");
  }

  // The text of a cell as the lesson has it.
  function source(index) {
    return sourceOf(embedded.cells[index]);
  }

  // The code cells that precede this one, earlier answers included.
  function codeAbove(index) {
    const cells = withAnswers(embedded).cells.slice(0, index);
    return cells.filter((cell) => cell.cell_type === "code").map(sourceOf);
  }

  function withAnswers(original) {
    const copy = structuredClone(original);
    for (const { id, stubIndex, checkIndex } of exercises) {
      const answer = answers.load(id);
      if (!answer) continue;
      // A verdict on an earlier version of the answer would be misleading.
      const check = answer.check?.code === answer.code ? answer.check : {};
      copy.cells[stubIndex].source = lines(answer.code);
      copy.cells[stubIndex].outputs = outputs(check.printed);
      copy.cells[checkIndex].outputs = outputs(check.verdict);
    }
    return copy;
  }

  function outputs(text) {
    return text ? [{ name: "stdout", output_type: "stream", text: lines(text) }] : [];
  }

  function lines(text) {
    return text.split(/(?<=\n)/);
  }

  // The notebook with its figures, if it can be fetched and is of the same edition as this page.
  async function completeNotebook(address) {
    if (location.protocol === "file:") return embedded;
    try {
      const fetched = await (await fetch(address)).json();
      const edition = ({ cells }) => JSON.stringify(cells.map(sourceOf));
      return edition(fetched) === edition(embedded) ? fetched : embedded;
    } catch {
      return embedded;
    }
  }

  async function download(event) {
    event.preventDefault();
    const link = event.currentTarget;
    const text = JSON.stringify(withAnswers(await completeNotebook(link.href)), null, 1);
    const file = document.createElement("a");
    file.href = URL.createObjectURL(new Blob([text, "\n"], { type: "application/x-ipynb+json" }));
    file.download = link.download;
    file.click();
  }

  document.querySelector("a.download").onclick = download;
  return { exercises, source, codeAbove };
})();
