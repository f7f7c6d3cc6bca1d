"""What the Paper tab computes: the paper's tables again, and the roads that it rejects."""
