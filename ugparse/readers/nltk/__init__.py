"""NLTK's notations: context-free grammars, with probabilities or without, and feature grammars."""
