"""What the Stability tab computes: why spurious levels arise, and how τ removes them."""
