"""Knowing that there is nothing to do, without the seconds that it takes to ask Snakemake.

A run that ends in its report leaves a *seal*: digests of all that went in, and of each file that
came out. The next run skips Snakemake only if every one of them still holds.
"""

import json
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress

from rrgmatch.analysis.results import planned_contents
from rrgmatch.outputs.catalogue import output_files
from rrgmatch.study.digests import code_digest, digest, source_files
from rrgmatch.study.resources import workflow_root
from rrgmatch.study.shards.atomic import write_atomically
from rrgmatch.study.shards.records import record_text
from rrgmatch.study.shards.schedule import Schedule


def asks_for_whole_study(arguments: Sequence[str]) -> bool:
    """Return whether these arguments for Snakemake say no more than how many cores to use.

    Examples
    --------
    >>> asks_for_whole_study(["-c", "4"]), asks_for_whole_study(["--forceall"])
    (True, False)
    """
    cores = r"((-[cj] ?|--(cores|jobs)[ =])(\d+|all) ?)*"
    return bool(re.fullmatch(cores, " ".join(arguments)))


class Seal:
    """The seal of one study. Make it before the run, so that it names the code that ran."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule, self._path = schedule, schedule.out / ".jobs" / "seal.json"
        root = workflow_root()
        self._inputs = {
            "code": code_digest({root / "Snakefile", *source_files(".", root / "workflow")}),
            "config": digest(record_text(schedule.config).encode()),
            "record": schedule.record.name,  # a new one, if the shards are not those merged
        }
        self._sealed: dict[str, str] = {}
        self._outputs: dict[str, str] = {}
        with suppress(OSError, ValueError, TypeError):
            self._sealed, self._outputs = map(dict, json.loads(self._path.read_bytes()))
        self._found = self._read(self._outputs)

    def holds(self) -> bool:
        """Return whether a run would have nothing to do."""
        whole = self._schedule.record.exists() and not self._schedule.inventory.missing
        return whole and (self._sealed, self._outputs) == (self._inputs, self._found)

    def doubt(self) -> str:
        """Return a reason to make the outputs again that Snakemake may not see, or ""."""
        if self._sealed and self._sealed.get("code") != self._inputs["code"]:
            return "The code has changed"
        edited = (name for name, now in self._found.items() if now != self._outputs[name])
        return next((f"{name} has changed" for name in edited), "")

    def renew(self) -> None:
        """Seal a study that Snakemake has just brought up to date."""
        names = output_files(planned_contents({shard.task for shard in self._schedule.shards}))
        if len(found := self._read(names)) == len(names):
            write_atomically(self._path, json.dumps([self._inputs, found], indent=1))

    def _read(self, names: Iterable[str]) -> dict[str, str]:
        paths = {name: self._schedule.out / name for name in names}
        return {name: digest(path.read_bytes()) for name, path in paths.items() if path.is_file()}
