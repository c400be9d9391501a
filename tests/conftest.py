import os

# Many tests start fbc as a process, and each would compile all of its source again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
