"""Lists the packages, which pyproject.toml cannot do for a folder that installs elsewhere."""

from setuptools import find_packages, setup

KERNELS = "frccp_fast.kernels"

own = find_packages(include=["frccp_fast", "frccp_fast.*"], exclude=[KERNELS, f"{KERNELS}.*"])
kernels = [f"frccp_fast.{name}" for name in find_packages(include=["kernels", "kernels.*"])]

setup(packages=own + kernels, package_dir={"frccp_fast": "frccp_fast", KERNELS: "kernels"})
