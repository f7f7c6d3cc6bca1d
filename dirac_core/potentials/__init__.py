"""What V and S are made of: nuclei, named models, and users' formulas, functions and tables."""
