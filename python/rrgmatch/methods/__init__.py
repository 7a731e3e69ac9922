"""One call for each physical quantity, with a choice between theory and sampling."""
