"""Functions, and where they sit and are sampled: nodes, clouds, splines, quadrature, τ."""
