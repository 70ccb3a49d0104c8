"""A stand-in for SIL's PC-PATR: its commands, and the files that it writes. See `docs/pcpatr.md`.

`commands` reads a take file, and `settings` its `set` commands. A `session` loads files and parses. `parses`
turns a result into PC-PATR's parses, which `xml_output` and `text_output` write. `disambiguation` removes the
analyses that none of them uses.
"""
