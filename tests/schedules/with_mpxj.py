"""A script, since Java must stay out of the test process: SOURCE [TARGET...].

It prints what MPXJ reads in SOURCE, and writes that to each TARGET in the format of its suffix.
"""

import json
import sys

import jpype
import mpxj  # noqa: F401

jpype.startJVM("-XX:TieredStopAtLevel=1")
java = jpype.JClass
project = java("org.mpxj.reader.UniversalProjectReader")().read(sys.argv[1])


def hours(duration):
    unit = java("org.mpxj.TimeUnit").HOURS
    return duration.convertUnits(unit, project.getProjectProperties()).getDuration()


def facts(task):
    return {
        "start": str(task.getStart()),
        "finish": str(task.getFinish()),
        "links": [
            [str(link.getPredecessorTask().getName()), str(link.getType()), hours(link.getLag())]
            for link in task.getPredecessors()
        ],
        "pieces": [
            [
                str(each.getResource().getName()),
                str(piece.getStart()),
                hours(piece.getTotalAmount()),
            ]
            for each in task.getResourceAssignments()
            for piece in each.getRawTimephasedRemainingRegularWork()
        ],
    }


for target in sys.argv[2:]:
    writer = "mpx.MPXWriter" if target.endswith(".mpx") else "primavera.PrimaveraPMFileWriter"
    java(f"org.mpxj.{writer}")().write(project, target)
print(json.dumps({str(t.getName()): facts(t) for t in project.getTasks() if not t.getSummary()}))
