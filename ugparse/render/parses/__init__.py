"""Trees, feature structures and charts in each format. `formats`, `text` and `notebook` put them together."""
