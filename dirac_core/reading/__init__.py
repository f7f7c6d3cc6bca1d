"""From the bytes of a user's file to named columns and arrays, and what each holds."""
