"""Feature structures: values, dags, their unification, and AND/OR descriptions of sets of dags."""
