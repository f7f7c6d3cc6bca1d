"""What the lessons compute for their figures, questions and claims."""
