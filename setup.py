"""Builds the C library into the Python package. pyproject.toml describes the package."""
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError


class BuildWithMake(build_ext):  # type: ignore[misc]
    """The Makefile knows the flags, and names any system library that is missing."""

    def run(self) -> None:
        module = Path(self.get_ext_fullpath("buftail._native"))
        build = os.environ.get("BUILD", "build")
        built = f"{build}/python/buftail/_native.abi3.so"
        if not shutil.which("make"):
            raise CompileError("building buftail needs GNU make (Debian package: make)")
        if subprocess.run(["make", "--silent", built, f"BUILD={build}", f"PYTHON={sys.executable}",
                           f"PYTHON_INCLUDE={sysconfig.get_path('include')}"]).returncode:
            raise CompileError("buftail's C code did not build; the lines above say why")
        module.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(built, module)
        subprocess.run([sys.executable, "python/write_stubs.py", module.parent], check=True)


def version() -> str:
    header = Path("include/buftail.h").read_text("utf-8")
    return str(re.findall(r'#define BUFTAIL_VERSION "(.*)"', header)[0])


setup(version=version(),
      ext_modules=[Extension("buftail._native", sources=[], py_limited_api=True)],
      cmdclass={"build_ext": BuildWithMake},
      options={"bdist_wheel": {"py_limited_api": "cp310"}})
