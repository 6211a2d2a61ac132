# For conda and Binder. A test keeps this list in step with pyproject.toml.
name: recint-teach
channels:
  - conda-forge
dependencies:
  # Binder understands only this form, and would take an older Python for python>=3.11.
  - python=3.11
  - anywidget>=0.9.21
  - beautifulsoup4>=4.12
  - ipykernel>=6.17.1
  - ipython>=7.34
  - ipywidgets>=7.7.1
  - jinja2>=3.1
  - jupyterlab>=4.2
  - jupyterlab_widgets>=3.0.11
  - matplotlib>=3.9
  - nbclient>=0.10
  - nbconvert>=7.16.5
  - nbformat>=5.10
  - numpy>=2.0
  - pillow>=10.0
  - pygments>=2.17
  - scipy>=1.13
  - tqdm>=4.66
  - traitlets>=5.7.1
  - pip
  - pip:
      - math-core>=0.9,<0.10
      - .
