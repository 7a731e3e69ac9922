"""Docstrings take the entries that they lack from the shared ones."""

import inspect
import subprocess
import sys

from rrgmatch.model.parameters import documented, documented_with


def test_the_section_is_made_and_follows_the_signature():
    def call(threads, length):
        """Do something.

        And more.

        Returns
        -------
        int
        """

    assert documented(call) is call
    assert inspect.getdoc(call) == inspect.cleandoc(
        """Do something.

        And more.

        Parameters
        ----------
        threads : int
            The threads to use. The result does not depend on them.
        length : int
            The number of vertices on the cycle: 3 or more.

        Returns
        -------
        int
        """
    )


def test_later_entries_replace_earlier_ones_or_add_to_them():
    table = """
    z : float
        From the table.
    unused : int
        Not in the signature.
    """

    @documented_with(table)
    def call(n, a, z, b, length, *index):
        """Do something.

        Parameters
        ----------
        gone : int
            Kept, for the test of the reference to find.
        *index : int
            Starred.
        z
            And its own.
        a, b : int
            Both.
        n : str
            Replaced.
        """

    assert inspect.getdoc(call) == inspect.cleandoc(
        """Do something.

        Parameters
        ----------
        n : str
            Replaced.
        a, b : int
            Both.
        z : float
            From the table.
            And its own.
        length : int
            The number of vertices on the cycle: 3 or more.
        *index : int
            Starred.
        gone : int
            Kept, for the test of the reference to find.
        """
    )


def test_python_may_strip_the_docstrings():
    program = (
        "from rrgmatch.model.parameters import documented\n"
        "@documented\n"
        "def call(z):\n"
        "    'Do something.'\n"
        "print(call.__doc__)\n"
    )
    done = subprocess.run([sys.executable, "-OO", "-c", program], capture_output=True, check=True)
    assert done.stdout.strip() == b"None"


def test_only_a_missing_returns_section_is_filled_in():
    def bare(z):
        """Do something."""

    def whole(z):
        """Do something.

        Returns
        -------
        int
        """

    decorator = documented_with(returns="float\n    The value.")
    assert decorator(bare).__doc__.endswith("\n\nReturns\n-------\nfloat\n    The value.")
    assert "The value" not in decorator(whole).__doc__
