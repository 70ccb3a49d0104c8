"""Entries that are built when a word is met: inflected forms, and words known by shape, ending or tags.

spelling     joins an affix to a base
paradigms    spells a lemma's forms; `survey` says what they are made of
analyser     goes from a form back to its lemmas, and so to its entries
open_words   shapes, guesses and tags
store        how all this lies in a compiled grammar; `lexical_objects/` puts it there
"""
