"""What `batch`, `report`, `diff` and `compare` print. Each is made from the data of `--format json`."""
