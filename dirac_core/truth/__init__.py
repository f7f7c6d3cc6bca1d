"""True levels, which owe nothing to the clouds."""
