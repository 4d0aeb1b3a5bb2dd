"""Print each requirement of the library and its tests, pinned to the lowest version allowed."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
extras = project["optional-dependencies"]
for requirement in [*project["dependencies"], *extras["dask"], *extras["hypothesis"]]:
    print(requirement.replace(">=", "=="))
