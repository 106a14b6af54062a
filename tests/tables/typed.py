"""Small tables typed as text, with a bar between cells."""

import warnings

import frccp_fast as frccp

PLAIN = {
    "tasks": "project|task|work|resources\nTug|Cut|40|steel",
    "resources": """resource|regular|overtime|hired|overtime_cost|hired_cost|subcontracted_cost
        steel|80|8|16|45|60|95
        paint|40|4|0|40|50|70""",
    "projects": "project|release|deadline\nTug|1|20",
}
DATED = "project|release|deadline\nTug|2027-01-04|2027-05-21"


def typed(**tables):
    """The plain tables, with these in their place or beside them."""
    return {
        name: [line.strip().split("|") for line in text.splitlines()]
        if isinstance(text, str)
        else text
        for name, text in (PLAIN | tables).items()
    }


def read_with_warnings(path):
    with warnings.catch_warnings(record=True, action="always") as caught:
        return frccp.read(path), "\n".join(str(each.message) for each in caught)


def by_name(instance, field):
    return {
        item.name: getattr(item, field)
        for project in instance.projects
        for item in project.tasks + project.milestones
    }
