"""The check for ARM tells portable code from code for x86."""

import subprocess
import sys

from tests.aarch64 import machine_code

LARGER = """
declare <2 x double> @{0}(<2 x double>, <2 x double>)
define <2 x double> @larger(<2 x double> %a, <2 x double> %b) {{
  %larger = call <2 x double> @{0}(<2 x double> %a, <2 x double> %b)
  ret <2 x double> %larger
}}
"""


def test_portable_code_becomes_arm_instructions():
    assert "fmaxnm" in machine_code(LARGER.format("llvm.maxnum.v2f64"))


def test_an_x86_instruction_fails():
    program = "import sys, tests.aarch64; tests.aarch64.machine_code(sys.stdin.read())"
    code = LARGER.format("llvm.x86.sse2.max.pd")
    done = subprocess.run(
        [sys.executable, "-c", program], input=code, capture_output=True, text=True
    )
    assert done.returncode
    assert "Cannot select" in done.stderr
