def find_course(address: str, download: str) -> None:
    """Look in a clone around this notebook, then in this Python, and last at the address."""
    import importlib.util
    import os
    import subprocess
    import sys

    if "simcourse" in sys.modules:
        return
    sys.modules.pop("helpers", None)  # another package of that name
    for folder in ".", "..", "../..", download:
        if os.path.isfile(f"{folder}/simcourse/paths.py"):
            sys.path.insert(0, os.path.abspath(folder))
            return
    if (installed := importlib.util.find_spec("simcourse")) and installed.origin:
        return
    if not address:
        raise RuntimeError(
            "This notebook needs the rest of the course. Open it inside the course's folder, or "
            "ask your instructor for the course's address, and put that between the empty quotes "
            "at the end of this cell. Do not `pip install helpers`: that is a stranger's package."
        )
    print(f"Fetching the course from {address}")
    # Into a folder of its own, so that nothing in this Python is replaced.
    pip = [sys.executable, "-m", "pip", "install", "--no-input", "--no-user", "--no-deps"]
    pip += ["--upgrade", "--target", download, address]
    said = subprocess.run(pip, capture_output=True, text=True, errors="replace").stderr
    if not os.path.isfile(f"{download}/simcourse/paths.py"):
        raise RuntimeError(f"{address} did not give the course. Check it and the network.\n{said}")
    sys.path.insert(0, os.path.abspath(download))
