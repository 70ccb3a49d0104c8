"""A grammar writer's tools, grouped by command. `wording.py` words values and paths for all of them."""
