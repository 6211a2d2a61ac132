"""Run a submission so that a cell which hangs or ends the kernel fails alone.

nbgrader interrupts a cell that takes too long. A loop in compiled code, such as
``sum(range(10**13))``, ignores the interrupt, and nbgrader then abandons the whole submission.
"""

import copy
from typing import Any

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_output
from nbgrader.preprocessors import Execute

from recint_teach.cli.marking.notes import add_note

Resources = dict[str, Any]


class ExecuteWithRestarts(Execute):
    """If a cell makes the kernel unusable, start a new kernel and run the notebook without it."""

    def preprocess(
        self, nb: NotebookNode, resources: Resources, km: Any = None
    ) -> tuple[NotebookNode, Resources]:
        self.failed_cells: dict[int, str] = {}  # the reason, by the index of the cell
        while True:
            self.current_cell: int | None = None
            try:
                executed, resources = super().preprocess(copy.deepcopy(nb), resources, km)
                break
            except (CellTimeoutError, DeadKernelError) as error:
                if self.current_cell is None:  # The kernel did not start.
                    raise
                if isinstance(error, CellTimeoutError):
                    reason = f"ran for more than {self.timeout} s and could not be interrupted"
                else:
                    reason = "ended the kernel, by a crash, a lack of memory or exit()"
                self.failed_cells[self.current_cell] = reason

        for index, cell in enumerate(executed.cells):
            name = cell.metadata.get("nbgrader", {}).get("grade_id", f"Cell {index + 1}")
            errors = [output.get("ename") for output in cell.get("outputs", [])]
            if index in self.failed_cells:
                note = f"{name} {self.failed_cells[index]}. The rest was marked without it."
                add_note(executed, note, resources, self.log)
            elif self.error_on_timeout["ename"] in errors:
                note = f"{name} ran for more than {self.timeout} s and was interrupted."
                add_note(executed, note, resources, self.log)
        return executed, resources

    def preprocess_cell(
        self, cell: NotebookNode, resources: Resources, index: int
    ) -> tuple[NotebookNode, Resources]:
        if index in self.failed_cells:
            message = f"This cell {self.failed_cells[index]}."
            error = new_output("error", ename="RuntimeError", evalue=message, traceback=[message])
            cell.outputs = [error]
            return cell, resources
        self.current_cell = index
        return super().preprocess_cell(cell, resources, index)

    def on_cell_executed(self, **keywords: Any) -> None:
        # After exit() the kernel lives a moment longer, so the next cell would be blamed.
        payloads = keywords["execute_reply"]["content"].get("payload", [])
        if any(payload.get("source") == "ask_exit" for payload in payloads):
            raise DeadKernelError("The cell called exit()")
        super().on_cell_executed(**keywords)
