"""Trees in labelled brackets, as the Penn Treebank writes them and `nltk.Tree.fromstring` reads them."""

from __future__ import annotations

from ugparse.parsing.trees import Tree
from ugparse.render.columns import harmless

_PARENTHESES = str.maketrans({"(": "-LRB-", ")": "-RRB-"})


def tree_bracket(tree: Tree) -> str:
    """The tree on one line: `(S (NP uther) (VP (V sleeps)))`."""
    texts: dict[Tree, str] = {}
    for node in reversed(list(tree.subtrees())):
        children = [_token(child) if isinstance(child, str) else texts.pop(child) for child in node.children]
        texts[node] = f"({' '.join([_token(node.label).replace(' ', '_'), *children])})"
    return texts[tree]


def _token(text: str) -> str:
    # NLTK would take a backslash before the closing parenthesis for an escape.
    return harmless(text).translate(_PARENTHESES) + " " * text.endswith("\\")
