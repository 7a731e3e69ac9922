"""Random-link matching problems on random regular graphs."""
