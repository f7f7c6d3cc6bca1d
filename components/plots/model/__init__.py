"""What a chart is made of, as plain data: marks, colours, and numbers with their units."""
