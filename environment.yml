# The conda route. In this folder:
#   conda env create -f environment.yml
#   conda activate simcourse
#   simcourse open
#   pytest --nbval notebooks
name: simcourse
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.12  # Binder understands only this form
  - beautifulsoup4>=4.12
  - ipywidgets>=7.7
  - jupyter>=1.1
  - jupyterlab>=4.4
  - matplotlib-base>=3.8.4  # conda's matplotlib adds Qt
  - nbclient>=0.10
  - nbconvert>=7.16.6
  - nbval>=0.11
  - notebook>=6.5.7
  - numpy>=2.0
  - pillow>=10.3
  - psutil>=5.9
  - pytest>=8.3
  - scipy>=1.14
  - pip
  - pip:
      - jupyterlab-slideshow>=0.3.4
      - latex2mathml>=3.78
      - -e .
