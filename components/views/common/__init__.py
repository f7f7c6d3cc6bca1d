"""What all tabs share: the settings that a view is given, and the scene that it hands back."""
