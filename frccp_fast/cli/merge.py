"""`frccp merge`"""

import click

from frccp_fast.cli import console, options


@click.command()
@click.argument("target", metavar="OUT.db", type=options.PATH)
@click.argument("sources", metavar="IN.db...", nargs=-1, required=True, type=options.PATH)
@click.option("--keep-first", is_flag=True, help="Of two results of one run, keep the first.")
@options.as_json
def command(target: str, sources: tuple[str, ...], keep_first: bool, as_json: bool) -> None:
    """Add the runs of stores, such as a study's shards, to one store.

    OUT.db is made if need be, and the others stay as they are. Two different results of one run
    are refused, and then nothing is merged.
    """
    from frccp_fast import merge
    from frccp_fast.reports.wording import count

    merged = merge(target, sources, keep_first=keep_first)
    if as_json:
        console.print_json(merged._asdict())
        return
    left_out = f", {merged.conflicting:,} conflicting left out" if merged.conflicting else ""
    console.say(
        f"{count(merged.added, 'run')} added to {target}, {merged.known:,} already there{left_out}"
    )
    if merged.missing:
        console.note(
            f"The latest study still lacks {count(merged.missing, 'run')}. Merge the other "
            "shards, or sweep it into this store."
        )
