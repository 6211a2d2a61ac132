"""Build the site's third-party scripts from their npm packages. This needs Node.js and npm.

Each bundle is a classic script that defines one global name, because a page that is opened from
a disk cannot import a module. The result is committed, so users do not need Node.js.
"""

import json
import shutil
import subprocess
import tempfile
from pathlib import Path

VENDOR = Path(__file__).parents[1] / "recint_teach" / "cli" / "pages" / "shared" / "vendor"
PACKAGES = [
    "@codemirror/commands@6.11.2",
    "@codemirror/lang-python@6.2.1",
    "@codemirror/language@6.13.1",
    "@codemirror/state@6.7.6",
    "@codemirror/view@6.44.3",
    "esbuild@0.28.2",
    "minisearch@7.2.0",
]
ENTRY_POINTS = {
    "codemirror.js": """
        import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
        import { pythonLanguage } from "@codemirror/lang-python";
        import {
          bracketMatching, defaultHighlightStyle, indentOnInput, indentUnit, syntaxHighlighting,
        } from "@codemirror/language";
        import { EditorView, keymap, lineNumbers } from "@codemirror/view";
        globalThis.CodeMirror = {
          EditorView, bracketMatching, defaultHighlightStyle, defaultKeymap, history, historyKeymap,
          indentOnInput, indentUnit, indentWithTab, keymap, lineNumbers, pythonLanguage,
          syntaxHighlighting,
        };
    """,
    "minisearch.js": """
        import MiniSearch from "minisearch";
        globalThis.MiniSearch = MiniSearch;
    """,
}


def bundle(name: str, folder: Path) -> set[Path]:
    """Write one bundle, and return the folders of the packages that it draws on."""
    (folder / "entry.js").write_text(ENTRY_POINTS[name], encoding="utf-8")
    options = ["--bundle", "--minify", "--metafile=inputs.json", f"--outfile={VENDOR / name}"]
    run(folder, "npx", "--no", "--", "esbuild", "entry.js", *options)
    packages = set()
    for source in json.loads((folder / "inputs.json").read_bytes())["inputs"]:
        parts = source.split("/")
        if parts[0] == "node_modules":
            depth = 3 if parts[1].startswith("@") else 2
            packages.add(folder.joinpath(*parts[:depth]))
    return packages


def licence(package: Path) -> str:
    """Return the name, the version and the licence of an installed package."""
    about = json.loads((package / "package.json").read_bytes())
    [path] = package.glob("LICENSE*")
    return f"== {about['name']} {about['version']} ==\n\n{path.read_text(encoding='utf-8')}"


def run(folder: Path, program: str, *arguments: str) -> None:
    subprocess.run([shutil.which(program) or program, *arguments], cwd=folder, check=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        run(folder, "npm", "install", "--prefix", name, "--ignore-scripts", *PACKAGES)
        packages: set[Path] = set()
        for bundle_name in ENTRY_POINTS:
            packages |= bundle(bundle_name, folder)
        licences = "\n".join(licence(package) for package in sorted(packages))
    (VENDOR / "licences.txt").write_text(licences, encoding="utf-8")


if __name__ == "__main__":
    main()
