// The coding exercises: an editor, its buttons, and the result of the latest check.

class ExerciseView {
  constructor({ element, id, stubIndex, checkIndex }) {
    this.element = element;
    this.id = id;
    this.stubIndex = stubIndex;
    this.stub = notebook.source(stubIndex);
    this.checkSource = notebook.source(checkIndex);
    this.isRunning = false;
    this.editor = createEditor({
      parent: this.part("editor"),
      code: answers.load(id)?.code ?? this.stub,
      label: `Your answer to exercise ${id}`,
      onChange: () => this.saveCode(),
      onSubmit: () => this.check(),
    });

    this.part("check").onclick = () => this.check();
    this.part("stop").onclick = () => python.stop();
    this.part("restore").onclick = () => this.startAgain();
    this.part("controls").hidden = false;
    answers.watch(() => this.showStoredAnswer());
  }

  part(name) {
    return this.element.querySelector(`.${name}`);
  }

  saveCode() {
    const stored = answers.load(this.id);
    const code = this.editor.code;
    if (code !== (stored?.code ?? this.stub)) answers.save(this.id, { ...stored, code });
  }

  showStoredAnswer() {
    const answer = answers.load(this.id);
    this.editor.code = answer?.code ?? this.stub;
    this.part("storage-warning").hidden = answers.isStorable(this.id);
    if (!this.isRunning) this.showCheck(answer?.check);
  }

  showCheck(check) {
    setText(this.part("printed"), check?.printed ?? "");
    setText(this.part("verdict"), check?.verdict ?? "");
    this.part("verdict").classList.toggle("right", Boolean(check?.solved));
    this.part("outdated").hidden = !check || check.code === this.editor.code;
  }

  async check() {
    if (this.isRunning) return;
    const code = this.editor.code;
    const printed = this.part("printed");
    const attempt = {
      cells: notebook.codeAbove(this.stubIndex),
      answer: code,
      check: this.checkSource,
    };
    this.showCheck(null);
    this.part("failure").textContent = "";
    this.setRunning(true, "Starting…");
    try {
      const report = await python.run(attempt, {
        onActivity: (text) => this.setRunning(true, text),
        onOutput: (text) => printed.append(text),
        onRestart: () => printed.replaceChildren(),
      });
      this.setRunning(false, report ? "" : "Stopped.");
      if (!report) return;
      const { verdict, solved } = report;
      const check = { code, printed: printed.textContent, verdict, solved };
      answers.save(this.id, { code: this.editor.code, check });
    } catch (error) {
      this.setRunning(false, "");
      this.part("failure").textContent = error.message;
    }
  }

  setRunning(isRunning, activity) {
    this.isRunning = isRunning;
    this.part("check").ariaDisabled = isRunning; // A disabled button would lose the focus.
    this.part("stop").disabled = !isRunning;
    this.part("activity progress").hidden = !isRunning;
    setText(this.part("activity span"), activity);
  }

  startAgain() {
    if (!confirm(`Discard your answer to exercise ${this.id}?`)) return;
    if (this.isRunning) python.stop();
    answers.save(this.id, null);
  }
}

// A screen reader announces a status whenever it is written, even with the same text.
function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

notebook.exercises.forEach((exercise) => new ExerciseView(exercise));
