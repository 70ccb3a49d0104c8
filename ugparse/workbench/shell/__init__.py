"""`ugparse shell`: what its prompt needs besides the other commands."""
