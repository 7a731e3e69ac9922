"""A sampling job: `python -m rrgmatch.study.shards.compute OUT THREADS SHARD...`."""

import argparse
import sys
import time
from collections.abc import Iterable
from pathlib import Path

from rrgmatch.study.plan.jobs import describe_shards
from rrgmatch.study.plan.tasks import Shard
from rrgmatch.study.shards.files import Result, is_stored, write_shard


def compute_shards(
    out: Path, shards: Iterable[Shard], threads: int = 1, *, this_version: bool = False
) -> None:
    """Compute the shards that are not there yet, and store each as soon as it is done.

    A shard stored by an older version of the sampler counts, unless `this_version` is set.
    """
    for shard in shards:
        if is_stored(out, shard, this_version=this_version):
            continue
        start = time.process_time()
        result = Result(shard.draw(threads), time.process_time() - start)
        write_shard(out / "shards", shard, result)
        times = f"{result.cpu_seconds:.3g} CPU s, {shard.task.cpu_seconds:.3g} planned"
        print(f"{describe_shards([shard])}: {times}", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Compute shards, named by their paths.")
    parser.add_argument("out", type=Path)
    parser.add_argument("threads", type=int)
    parser.add_argument("shards", nargs="+")
    parser.add_argument("--this-version", action="store_true")
    args = parser.parse_args()
    try:
        wanted = map(Shard.from_path, args.shards)
        compute_shards(args.out, wanted, args.threads, this_version=args.this_version)
    except (ValueError, OSError) as error:
        sys.exit(str(error))
