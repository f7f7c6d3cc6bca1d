"""What surrounds a view: controls, messages and the scripts that draw them."""
