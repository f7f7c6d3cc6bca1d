"""Questions asked of the solver: convergence, stability, and the paper's tables."""
