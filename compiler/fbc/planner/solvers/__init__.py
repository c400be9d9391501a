"""General solvers, behind results that say what they have proved."""
