"""What SLURM's states, reasons and refusals mean for a study. `man squeue` defines the words.

A job in a state or with a reason that is not listed here may yet run, so it is waited for.
"""

import re

ENDED = {"COMPLETED", "FAILED", "CANCELLED", "TIMEOUT", "DEADLINE", "OUT_OF_MEMORY"}
ENDED |= {"PREEMPTED", "NODE_FAIL", "BOOT_FAIL"}  # not REVOKED: that job runs on another cluster
ORDINARY = {"RUNNING", "CONFIGURING", "COMPLETING", "None", "Priority", "Resources", "BeginTime"}
HELD = r"(REQUEUE|RESV_DEL)_HOLD|SPECIAL_EXIT|JobH[eo]ld\w+|requeued (in )?(held|special exit)"
SUBMIT_LIMIT = r"(?i)(Max|Grp)Submit|MaxJobCount|temporarily un|submit limit|too many.* jobs"
NO_ROOM = "You have no job queued. Try another --account, --partition or --slurm-qos."

_OBSTACLES = {
    r"PartitionTimeLimit|(QOS|Assoc)Max\w*(WallDuration|Minutes)PerJob\w*|time limit is invalid": (
        "Ask for less time with --config jobs.max_minutes=N, or choose another --partition."
    ),
    r"(QOS|Assoc)Grp(?!\w*Run)\w*(Minutes|Wall)(Limit)?": (
        "The account has used up its allocation. Choose another --account, or ask for more."
    ),
    r"InvalidAccount|AccountNotAllowed|Invalid account|account not permitted": (
        "Give --account one that may use this partition. `sshare -U` lists yours."
    ),
    r"InvalidQOS|QOSNotAllowed|Invalid qos|QOS not permitted": (
        "Give --slurm-qos one that you may use in this partition."
    ),
    r"Reservation(Deleted|Invalid)|[Rr]eservation (\S+ )?(is invalid|was deleted)"
    r"|denied to requested reservation": "Correct --slurm-reservation, or leave it out.",
    r"[Ii]nvalid partition|No partition specified|group (not )?permitted to use": (
        "Choose another --partition. `sinfo` lists them."
    ),
    r"(QOS|Assoc)Max(?!Submit)\w+Per(Job|Node)\w*|QOSMin\w+|MaxMemPerLimit|PartitionConfig"
    r"|BadConstraints|node configuration|Memory specification|More processors|Invalid feature": (
        "A job's CPUs, memory or constraints do not suit this partition. Choose another "
        "--partition, or change jobs.threads. `rrgmatch plan` shows the memory."
    ),
    f"{HELD}|DependencyNeverSatisfied": (
        "A held job never starts by itself. If you did not hold it, ask the cluster's staff why."
    ),
}

_ENDINGS = {
    "TIMEOUT": (
        "It stored no shard in that time. Raise jobs.max_minutes or jobs.threads, choose another "
        "--partition, or lower the part's samples or sweeps and raise its seeds."
    ),
    "OUT_OF_MEMORY": "Ask for more with --set-resources sample_PART:mem_mb=N.",
    "PREEMPTED": "Choose a --partition or --slurm-qos whose jobs are not preempted.",
    "CANCELLED": "If you did not cancel it, ask the cluster's staff why they did.",
    "COMPLETED": "Put --out on a file system that the login node and the compute nodes share.",
}
_CHECK_NODES = (
    "If its log does not say why, check that the compute nodes can read this installation and "
    "write to the output folder. --slurm-exclude-failed-nodes NAMES avoids faulty nodes."
)


def obstacle_remedy(words: str) -> str:
    """Return the remedy if SLURM's words name an obstacle that waiting will not remove, else ""."""
    return next((cure for key, cure in _OBSTACLES.items() if re.search(rf"\b({key})\b", words)), "")


def ending_remedy(state: str) -> str:
    """Return what to do about a job that ends in this state with shards still missing."""
    return _ENDINGS.get(state.partition(" ")[0], _CHECK_NODES)
