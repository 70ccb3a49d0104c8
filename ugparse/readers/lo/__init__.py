"""The `.lo` notation: `pieces` cuts a file into statements, `statements` parses one, and `lexicon` reads them all."""
