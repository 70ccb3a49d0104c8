"""A line on the terminal for a sentence that takes long."""

from __future__ import annotations

from typing import Any


class SlowSentence:
    """`parsing: 3 s, 120,000 edges, 410 MB`, under the progress bar of a corpus if there is one."""

    def __init__(self) -> None:
        self._line: Any = None

    def show(self, seconds: float, edges: int, megabytes: float) -> None:
        text = f"parsing: {seconds:.0f} s, {edges:,} edges, {megabytes:,.0f} MB"
        if self._line is None:
            from tqdm import tqdm

            self._line = tqdm(desc=text, bar_format="{desc}", leave=False)
        self._line.set_description_str(text, refresh=False)
        self._line.update()

    def clear(self) -> None:
        if self._line is not None:
            self._line.close()
        self._line = None
