"""One call for each physical quantity, with a choice between theory and sampling."""

EXACT_OR_SAMPLED = """
Estimate
    Its error is a numerical bound if it is exact, and one standard deviation if it is sampled.
"""
