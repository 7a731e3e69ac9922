"""Cycle terms by population dynamics: a cycle against a chain, in the fields of the tree."""

from rrgmatch import _core
from rrgmatch.model.arguments import whole_number
from rrgmatch.model.laws import Law, get_law
from rrgmatch.model.problems import Problem, get_problem
from rrgmatch.model.streams import stream_key
from rrgmatch.model.tally import Tally
from rrgmatch.sampling.dynamics import check_population, dynamics_resources, run_populations
from rrgmatch.sampling.series import Floats

MAX_DEGREE = 30
MAX_LENGTH = 40


def check_cycle(z: int, length: int, size: int, sweeps: int) -> tuple[int, int, int, int]:
    """Return the arguments as integers, or raise a ValueError that names the one out of range.

    Examples
    --------
    >>> check_cycle(3, 15, 1e5, 200)
    (3, 15, 100000, 200)
    """
    z, size, sweeps = check_population(whole_number("z", z, 3, MAX_DEGREE), size, sweeps)
    return z, whole_number("length", length, 3, MAX_LENGTH), size, sweeps


def sample_cycle(
    problem: str | Problem,
    z: int,
    length: int,
    size: int = 200_000,
    sweeps: int = 500,
    *,
    seed: int = 1,
    replica: int = 0,
    law: str | Law = "exponential",
    threads: int = 1,
) -> Tally:
    """Sample what the cycles of one length add to the coefficient of 1/N in the cost.

    Parameters
    ----------
    problem
        For the assignment problem the odd terms are exactly 0.
    z, length
        The degree, and the number of vertices on the cycle.
    size, sweeps
        As in `sample_population`. Each sweep samples `size` cycles.
    seed, replica
        Name the random stream.
    law
        The law of the weights.
    threads
        Does not affect the result.

    Returns
    -------
    Tally
        "cycle_term".

    Examples
    --------
    >>> term = sample_cycle("mp", 3, 3, size=50_000, sweeps=100).estimate("cycle_term")
    >>> round(term.value, 1), term.error < 2e-3
    (0.4, True)
    """
    problem, law = get_problem(problem), get_law(law)
    z, length, size, sweeps = check_cycle(z, length, size, sweeps)
    task = {"z": z, "length": length, "size": size, "sweeps": sweeps}
    key = stream_key("cycle", seed, replica, problem=problem.name, law=law.name, **task)
    if problem.bipartite and length % 2:
        return Tally.of(size * sweeps, cycle_term=(0.0, 0.0))
    abundance, fractional = 2 if problem.bipartite else 1, problem.fractional

    def measure(dynamics: _core.Dynamics) -> tuple[Floats, dict[str, Floats]]:
        paths, terms = _core.measure_cycles(dynamics, length, fractional)
        return paths, {"cycle_term": abundance * terms}

    return run_populations(measure, z, problem.loopy, law, size, sweeps, key, threads)


def cycle_resources(
    problem: str | Problem, z: int, length: int, size: int = 200_000, sweeps: int = 500
) -> tuple[float, int]:
    """Return the CPU seconds and peak bytes that `sample_cycle` is expected to take.

    Examples
    --------
    >>> cycle_resources("mp", 3, 15)[0] > cycle_resources("mp", 3, 3)[0]
    True
    """
    z, length, size, sweeps = check_cycle(z, length, size, sweeps)
    return dynamics_resources(z, size, sweeps, length * (z + 1 + get_problem(problem).loopy))
