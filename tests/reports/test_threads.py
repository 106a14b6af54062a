"""Reports drawn in a server's threads, which also use matplotlib and warnings for themselves."""

import warnings
from concurrent.futures import ThreadPoolExecutor, wait

import matplotlib

import frccp_fast as frccp
from frccp_fast.support.quiet import ignoring_warnings


def test_pages_and_the_hosts_settings_do_not_touch_each_other(tmp_path):
    steel = frccp.Resource("steel", 40, costs=(10, 20, 30))
    tug = frccp.Instance(2, [steel], [frccp.Project("Tug", [frccp.Task("Cut", 100, {"steel": 1})])])
    plan = frccp.solve(tug, moves=100).plan

    def page(number):
        frccp.report(tug, plan).write(path := tmp_path / f"{number}.html")
        return path.read_bytes()

    alone, filters, settings = page(9), list(warnings.filters), matplotlib.rcParams
    with matplotlib.rc_context({"svg.fonttype": "path"}), ThreadPoolExecutor(2) as pool:
        size = settings["font.size"] = 17
        pages = [pool.submit(page, number) for number in range(3)]
        while wait(pages, timeout=0.005).not_done:
            assert (settings["font.size"], settings["svg.fonttype"]) == (size, "path")
            size = settings["font.size"] = size + 1
        assert settings["font.size"] == size > 17
    assert [done.result() == alone for done in pages] == [True] * 3
    assert type(settings) is matplotlib.RcParams
    assert warnings.filters == filters


def test_filters_that_overlap_leave_only_the_hosts():
    with warnings.catch_warnings(record=True) as shown:
        warnings.resetwarnings()
        first, second = ignoring_warnings("ours"), ignoring_warnings("ours")
        first.__enter__()
        second.__enter__()
        warnings.filterwarnings("ignore", "theirs")
        first.__exit__(None, None, None)
        warnings.warn("ours, while the second thread draws", stacklevel=1)
        second.__exit__(None, None, None)
        warnings.warn("ours, later", stacklevel=1)
        warnings.warn("theirs", stacklevel=1)
    assert [str(warning.message) for warning in shown] == ["ours, later"]
