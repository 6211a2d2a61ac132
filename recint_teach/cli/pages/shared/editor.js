// A Python editor, built from CodeMirror.

globalThis.createEditor = ({ parent, code, label, onChange, onSubmit }) => {
  const { EditorView, keymap } = CodeMirror;

  const submit = () => {
    onSubmit();
    return true; // The key has been handled.
  };
  const keys = [
    { key: "Ctrl-Enter", run: submit },
    { key: "Mod-Enter", run: submit },
    { key: "Shift-Enter", run: submit },
    CodeMirror.indentWithTab, // After Escape, CodeMirror lets Tab move the focus instead.
    ...CodeMirror.defaultKeymap,
    ...CodeMirror.historyKeymap,
  ];

  parent.replaceChildren();
  const view = new EditorView({
    parent,
    doc: code,
    extensions: [
      CodeMirror.pythonLanguage,
      CodeMirror.syntaxHighlighting(CodeMirror.defaultHighlightStyle),
      CodeMirror.indentUnit.of("    "),
      CodeMirror.indentOnInput(),
      CodeMirror.bracketMatching(),
      CodeMirror.lineNumbers(),
      CodeMirror.history(),
      keymap.of(keys),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": label }),
      // A phone's keyboard types curly quotation marks, which Python does not accept.
      EditorView.inputHandler.of((target, from, to, text) => {
        if (!/^[‘’“”]$/.test(text)) return false;
        const insert = "“”".includes(text) ? '"' : "'";
        target.dispatch({ changes: { from, to, insert }, selection: { anchor: from + 1 } });
        return true;
      }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) onChange();
      }),
    ],
  });

  return {
    get code() {
      return view.state.doc.toString();
    },
    set code(text) {
      if (text === this.code) return;
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
    },
  };
};
