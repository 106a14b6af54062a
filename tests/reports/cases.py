"""Small plans whose reports can be worked out by hand."""

from html.parser import HTMLParser

import numpy as np

import frccp_fast as frccp

FIGURE_6_LOAD = (82.5, 102.5, 142.5, 165)
AWKWARD_NAMES = [
    '<script>document.title="run"</script>',
    '"><img src=x onerror=f()>',
    "</text></svg><h1>&amp;",
    r"$\frac{1$ and \$5",
    "_hidden",
    "=SUM(A1:A9)",
    "{{ 7 * 7 }}",
    "溶接 Lackierstraße",
]


def fixed_loads(loads, *, hours=(75, 32.5, 40), prices=(1, 2, 3), **settings):
    """The report on one resource that carries `loads[t]` in period t + 1. Defaults: Figure 6."""
    tasks = [
        frccp.Task(f"job {t}", load, {"welding": 1}, release=t, deadline=t)
        for t, load in enumerate(loads, 1)
    ]
    welding = frccp.Resource("welding", *hours, costs=prices)
    instance = frccp.Instance(len(loads), [welding], [frccp.Project("ship", tasks)])
    plan = frccp.Plan.from_fractions(instance, np.eye(len(loads)))
    return frccp.report(instance, plan, **settings)


def earliest(instance, **settings):
    """The report on the plan that does everything as early as it can."""
    plan = frccp.Plan.from_slots(instance, instance.arrays.earliest_slots())
    return frccp.report(instance, plan, **settings)


def named_after(names):
    """An overloaded plan in which each name is a project, a task and a resource."""
    resources = [frccp.Resource(name, 10, 2, 2, costs=(1, 2, 3)) for name in names]
    projects = [frccp.Project(n, [frccp.Task(n, (30, 50), {n: 1}, 2)]) for n in names]
    return earliest(frccp.Instance(4, resources, projects, name=names[0]))


class Page(HTMLParser):
    """The tags, attributes and text of a page."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts = [], [], []
        self.feed(html)
        self.text = " ".join("".join(self.texts).split())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes += attrs
        if tag in ("td", "th"):
            self.texts.append(" ")

    def handle_data(self, data):
        self.texts.append(data)

    def values(self, attribute):
        return [value for name, value in self.attributes if name == attribute]


def page_of(report, folder):
    report.write(folder / "report.html")
    return Page((folder / "report.html").read_text(encoding="utf-8"))
