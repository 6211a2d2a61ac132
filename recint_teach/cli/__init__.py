"""The `recint-teach` command: copy the lessons, open them in JupyterLab, or write them as HTML."""
