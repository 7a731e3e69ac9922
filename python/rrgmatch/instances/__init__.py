"""Single instances: graphs, their exact solution, and files that hold them."""
