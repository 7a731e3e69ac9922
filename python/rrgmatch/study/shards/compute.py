"""A sampling job: `python -m rrgmatch.study.shards.compute OUT THREADS SHARD...`."""

import sys
import time
from collections.abc import Iterable
from pathlib import Path

from rrgmatch.study.plan.samplers import draw, predict
from rrgmatch.study.plan.tasks import Shard
from rrgmatch.study.shards.files import Result, write_shard


def compute_shards(out: Path, shards: Iterable[Shard], threads: int = 1) -> None:
    """Compute the shards that are not there yet, and store each as soon as it is done."""
    folder = out / "shards"
    for shard in shards:
        if (folder / shard.path).exists():
            continue
        if shard != shard.task.shard(shard.seed, shard.replica):
            raise ValueError(f"{shard.path} was planned by another version of rrgmatch")
        start = time.process_time()
        result = Result(draw(shard, threads), time.process_time() - start)
        write_shard(folder, shard, result)
        predicted = predict(shard.task)[0]
        print(f"{shard.path}: {result.cpu_seconds:.3g} CPU s, {predicted:.3g} planned", flush=True)


if __name__ == "__main__":
    try:
        compute_shards(Path(sys.argv[1]), map(Shard.from_path, sys.argv[3:]), int(sys.argv[2]))
    except (ValueError, OSError) as error:
        sys.exit(str(error))
