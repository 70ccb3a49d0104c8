"""Parsing: the chart, the combiner, the filters, and what is read off the forest."""
