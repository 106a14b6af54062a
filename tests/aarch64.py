"""A pytest plugin: every kernel that the tests used must also compile for 64-bit ARM.

    NUMBA_CPU_NAME=generic scripts/test -m kernels -p tests.aarch64

It finds them by itself, and hands their LLVM code to the ARM back end, which llvmlite always has.
LLVM ends the process on an instruction that ARM lacks, right after the kernel's name is shown.
"""

import re
import sys
from importlib import import_module
from pathlib import Path

import pytest

KERNELS = Path(__file__).resolve().parents[1] / "kernels"
_TRIPLE = "aarch64-unknown-linux-gnu"
_OF_THE_HOST = re.compile(
    r'^target .*$|"(target-cpu|target-features|tune-cpu)"="[^"]*"', re.MULTILINE
)


def machine_code(code):
    """ARM assembly from LLVM's text."""
    from llvmlite import binding as llvm

    llvm.initialize_all_targets()
    llvm.initialize_all_asmprinters()
    machine = llvm.Target.from_triple(_TRIPLE).create_target_machine(opt=1, codemodel="small")
    module = llvm.parse_assembly(_OF_THE_HOST.sub("", code))
    module.triple, module.data_layout = _TRIPLE, str(machine.target_data)
    for function in module.functions:
        # Numba's own runtime, in which the host's back end has left its atomic instructions.
        if function.name.startswith("NRT_") and not function.is_declaration:
            function.linkage = "available_externally"
    module.verify()
    return machine.emit_assembly(module)


def entries():
    """The kernels that Python can call. All other jitted code is compiled into them."""
    from numba.core.dispatcher import Dispatcher

    for path in sorted(KERNELS.rglob("[!_]*.py")):
        parts = path.relative_to(KERNELS).with_suffix("").parts
        module = import_module(".".join(("frccp_fast.kernels", *parts)))
        for name, found in vars(module).items():
            is_own = isinstance(found, Dispatcher) and found.__module__ == module.__name__
            if is_own and not found.targetoptions.get("no_cpython_wrapper"):
                yield ".".join((*parts, name)), found


def pytest_sessionfinish(session):
    used, unused = [], []
    for name, kernel in entries():
        (used if kernel.overloads else unused).append(name)
        if kernel.overloads:
            print(f"\nFor aarch64: {name}", end="", file=sys.__stdout__, flush=True)
            # Unlike `inspect_llvm`, this is there for code from the cache too.
            library = next(iter(kernel.overloads.values())).library
            machine_code(str(library._get_module_for_linking()))
    print(
        f"\n{len(used)} kernels compile for aarch64. No test called: {', '.join(unused) or 'none'}"
    )
    if {name.split(".")[0] for name in unused} - {name.split(".")[0] for name in used}:
        print("That is a whole part of the kernels; give it a test with the mark `kernels`.")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED
