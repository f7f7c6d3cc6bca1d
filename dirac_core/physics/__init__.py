"""The continuous problem: nuclei, and true levels that owe nothing to the clouds."""
