"""The numbers on which verdicts turn. Overlaps are squared, and misfits lie from 0 to 1."""

GENUINE_OVERLAP = 0.8  # from here on, a true state counts as found
NAMING_OVERLAP = 0.3  # from here on, a level is named after a true state
SPURIOUS_OVERLAP = 0.1  # below this, summed over all true states, a level resembles none
FAILING_MISFIT = 0.4  # from here on, a state fails the equation
ZIGZAG_MISFIT = 0.1  # from here on, surplus sign changes are named in the evidence
GENUINE_ERROR = 0.1  # the most, as a share of the true energy
GENUINE_SHIFT = 0.25  # the most, as a share of the way to the next true level
SAME_ENERGY = 1e-3  # the relative distance within which two energies count as one
TRAPPED_SHARE = 0.5  # of a state's norm, in the last few cells
