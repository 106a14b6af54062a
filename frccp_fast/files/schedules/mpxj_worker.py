"""A script: `mpxj_worker.py SOURCE FOLDER`. Its last line of errors is shown to the user."""

import sys
from pathlib import Path
from typing import Any


def main(source: str, folder: Path) -> None:
    import jpype
    import mpxj  # noqa: F401 (puts its jars on the class path)

    try:
        jpype.startJVM("-Djava.awt.headless=true", "-XX:TieredStopAtLevel=1")
    except (ValueError, OSError, RuntimeError):
        sys.exit("MPXJ needs Java, which was not found; install it")
    java = jpype.JClass
    try:
        projects = _read(java, source)
        if not projects:
            sys.exit("MPXJ finds no schedule in it; check the file")
        # Only .xer has level-of-effort activities, and links between whole projects.
        if projects[0].getProjectProperties().getFileType() == "PMXML":
            writer = java("org.mpxj.primavera.PrimaveraXERFileWriter")()
            writer.setCharset(java("java.nio.charset.StandardCharsets").UTF_8)
            writer.write(projects, str(folder / "all.xer"))
            return
        for number, project in enumerate(projects):
            java("org.mpxj.mspdi.MSPDIWriter")().write(project, str(folder / f"{number:06}.xml"))
    except jpype.JException as error:
        cause = " ".join(str(error.getMessage()).split())
        sys.exit(f"MPXJ cannot read it ({cause}); check the file")


def _read(java: Any, source: str) -> Any:
    proxy = java("org.mpxj.reader.UniversalProjectReader")().getProjectReaderProxy(source)
    if proxy is None:
        return []
    if hasattr(reader := proxy.getProjectReader(), "setLinkCrossProjectRelations"):
        reader.setLinkCrossProjectRelations(True)
    return proxy.readAll()


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
