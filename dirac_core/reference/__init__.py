"""The true levels, which owe nothing to the clouds. `true_states.py` is the way in."""
